const POWERS_OF_HALF = [1];
while (POWERS_OF_HALF.length <= 1074) POWERS_OF_HALF.push(POWERS_OF_HALF[POWERS_OF_HALF.length - 1] / 2);

/**
 * eˣ from +, × and ÷ alone. Math.exp may differ in its last bit from one JavaScript engine to the next, and the same
 * seed must give the same errors in all of them.
 */
export function exp(x: number): number {
  if (x > 0) return 1 / exp(-x);
  const halvings = Math.round(-x / Math.LN2);
  if (!(halvings <= 1074)) return 0;
  const rest = x + halvings * Math.LN2;
  let sum = 1;
  for (let n = 13; n > 0; n--) sum = 1 + (sum * rest) / n;
  return sum * POWERS_OF_HALF[halvings];
}
