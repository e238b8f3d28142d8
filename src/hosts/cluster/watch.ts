// Keeps a submitter from waiting in silence, or for ever.

const PATIENCE_MS = 2000;
const REMINDER_MS = 15_000;

export class Watch {
  #since: number | undefined;
  #told = -Infinity;
  #trouble: string | undefined;
  readonly #waitSeconds: number;
  readonly #tell: (notice: string) => void;

  constructor(waitSeconds: number, tell: (notice: string) => void) {
    this.#waitSeconds = waitSeconds;
    this.#tell = tell;
  }

  /** `trouble` is a sentence, or undefined when all is well. Throws once it has lasted too long. */
  observe(trouble: string | undefined): void {
    const now = performance.now();
    if (trouble === undefined) {
      if (this.#told > -Infinity) this.#tell("The sweep goes on.");
      [this.#since, this.#told] = [undefined, -Infinity];
      return;
    }
    const lasted = now - (this.#since ??= now);
    if (lasted >= 1000 * this.#waitSeconds)
      throw new Error(
        `${trouble} Gave up after ${this.#waitSeconds} s (--wait). With --out, the same command resumes.`,
      );
    if (lasted < PATIENCE_MS || (trouble === this.#trouble && now - this.#told < REMINDER_MS)) return;
    [this.#told, this.#trouble] = [now, trouble];
    this.#tell(`${trouble} Waiting up to ${Math.ceil(this.#waitSeconds - lasted / 1000)} s more.`);
  }
}
