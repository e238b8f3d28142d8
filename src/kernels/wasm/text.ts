// The kernels are embedded as text, so that no bundler or server has to be told about a .wasm file. Each common byte is
// one character and each rare one two, which gzip packs as well as the bytes themselves. Base 64 would cost a third more.

/** The characters from "%" on. The last two of them begin a rare byte. */
export const FIRST = 37;
export const COMMON = 88;

/** The text starts with the bytes in order of frequency, in hexadecimal. */
export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const order = Uint8Array.from({ length: 256 }, (_, rank) => parseInt(text.slice(2 * rank, 2 * rank + 2), 16));
  const codes = new TextEncoder().encode(text);
  let length = 0;
  for (let i = 2 * order.length; i < codes.length; i++) {
    const digit = codes[i] - FIRST;
    codes[length++] = order[digit < COMMON ? digit : COMMON * (digit - COMMON + 1) + codes[++i] - FIRST];
  }
  return codes.subarray(0, length);
}
