import type { Readable } from "node:stream";

/** The lines of a stream. One that is longer than `limit` comes as undefined, and takes no memory. */
export async function* linesOf(stream: Readable, limit: number): AsyncGenerator<string | undefined> {
  let line: string | undefined = "";
  for await (const piece of stream.setEncoding("utf8")) {
    for (const [i, part] of String(piece).split("\n").entries()) {
      if (i > 0) {
        yield line;
        line = "";
      }
      line = line === undefined || line.length + part.length > limit ? undefined : line + part;
    }
  }
  if (line !== "") yield line;
}
