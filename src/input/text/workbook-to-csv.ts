import { needed, withReaders } from "../on-demand.js";

export interface WorkbookOptions {
  /** The file's name, for messages. */
  name?: string;
  /** Needed where several sheets hold tables, unless they continue one another. */
  sheet?: string;
}

/** Turns an xlsx workbook into CSV text for `readTrace`. The reader loads on the first call. */
export async function workbookToCsv(
  bytes: Uint8Array,
  { name = "workbook", sheet }: WorkbookOptions = {},
): Promise<string> {
  return withReaders((readers) => needed(readers, name, "a workbook").workbookToText(bytes, name, sheet).text);
}
