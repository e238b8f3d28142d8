/** What a file leaves open. Read it again with an answer as that key of `ReadOptions`, or as the `column` of its source. */
export interface Question {
  option: string;
  /** Empty where they cannot be listed, as for a time zone. */
  answers: (string | number | string[])[];
}

/** Input that gridchase refuses. The message names the place, the cause and the mend. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** Where the fault is: a field such as `plant.generators[0].capacityKw`, or a file and line. */
  readonly place: string;
  /** The rest of the message: what is wrong, and how to mend it. */
  readonly problem: string;

  readonly question?: Question;

  constructor(place: string, problem: string, question?: Question) {
    super(`${place}: ${problem}`);
    this.place = place;
    this.problem = problem;
    this.question = question;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}
