// How a long kernel says how far it is.

export const listener: { onSlots?: (done: number, total: number) => void } = {};

export function noteSlots(done: i32, total: i32): void {
  listener.onSlots?.(done, total);
}
