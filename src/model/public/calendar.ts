// What a tariff's prices and a demand charge have in common: they apply at certain local times.

/** A condition that is left out always holds. */
export interface When {
  /** From 1 to 12. */
  months?: number[];
  /** Such as `05-15` and `10-14`, both included. */
  dates?: { from: string; to: string };
  days?: ("mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun" | "weekdays" | "weekends")[];
  /** Local hours, with `to` not included. 8.5 is half past eight, and 22 to 6 is the night. */
  hours?: { from: number; to: number };
}

/** A price on the highest import of each month or year, among the slots that begin when its conditions hold. */
export interface DemandCharge extends When {
  name?: string;
  /** With `tiers`, the price above the last of them. */
  pricePerKw: number;
  /** Prices for the first kW of what is billed, in rising order of `upToKw`. */
  tiers?: { upToKw: number; pricePerKw: number }[];
  /**
   * For a monthly charge: each month is billed at least `share` of the highest peak in the `months` before it. Those are its
   * own peaks, or those of the charge named by `of`. `earlierPeakKw` is that of the month before the data.
   */
  ratchet?: { share: number; months: number; earlierPeakKw?: number; of?: string };
  /** Default `month`. */
  per?: "month" | "year";
  /** The peak before the first slot, in the first month or year. */
  peakSoFarKw?: number;
  /** For times that one set of conditions cannot describe: at least one of these must hold too. */
  anyOf?: When[];
  /** Dates, such as `2025-12-25`, that count as Sundays. Default: those of its tariff. */
  holidays?: string[];
}
