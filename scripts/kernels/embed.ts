// Writes the compiled kernels as the text that src/kernels/wasm/text.ts reads.
import { readFileSync, writeFileSync } from "node:fs";
import { COMMON, FIRST } from "../../src/kernels/wasm/text.js";

function bytesToText(bytes: Uint8Array): string {
  const counts = Array.from({ length: 256 }, (_, byte) => bytes.filter((each) => each === byte).length);
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const digits = Array.from(bytes, (byte) => order.indexOf(byte)).flatMap((rank) =>
    rank < COMMON ? [rank] : [COMMON - 1 + Math.floor(rank / COMMON), rank % COMMON],
  );
  const table = order.map((byte) => byte.toString(16).padStart(2, "0"));
  return [...table, ...digits.map((digit) => String.fromCharCode(FIRST + digit))].join("");
}

for (const name of ["main", "lanes"]) {
  const text = JSON.stringify(bytesToText(readFileSync(`build/${name}.wasm`)));
  const lines = [
    'import type { Shapes } from "../wasm/shapes.js";',
    `export const ${name.toUpperCase()}_TEXT: string = ${text};`,
    `export const ${name.toUpperCase()}_SHAPES: Shapes = ${readFileSync(`build/${name}.json`, "utf8")};`,
  ];
  writeFileSync(`src/kernels/generated/${name}.ts`, `${lines.join("\n")}\n`);
}
