/** Where each of a block's frequencies, taken along its diagonals to and fro, is in rows of 8. */
const ZIGZAG = Uint8Array.from({ length: 64 }, (_, place) => place).sort((a, b) => rank(a) - rank(b));

function rank(place: number): number {
  const [row, column] = [place >> 3, place & 7];
  return (row + column) * 8 + ((row + column) % 2 ? row : column);
}

/** Eight waves of eight samples. */
const WAVES = Float64Array.from({ length: 64 }, (_, i) =>
  i < 8 ? Math.SQRT1_2 / 2 : Math.cos(((2 * (i & 7) + 1) * (i >> 3) * Math.PI) / 16) / 2,
);

const rows = new Float64Array(64);

/** Replaces the 64 frequencies at `values[at]` with the block's samples, 0 to 255, in rows of 8. */
export function inverseCosine(values: Int16Array, at: number, steps: Uint16Array): void {
  // Most frequencies are zero, and cost nothing here.
  let rowsUsed = 0;
  for (let k = 0; k < 64; k++) {
    const value = values[at + k] ?? 0;
    if (value === 0) continue;
    const place = ZIGZAG[k] ?? 0;
    const row = place & 56;
    const wave = (place & 7) * 8;
    const strength = value * (steps[k] ?? 0);
    for (let x = 0; x < 8; x++) rows[row + x] = (rows[row + x] ?? 0) + strength * (WAVES[wave + x] ?? 0);
    rowsUsed = Math.max(rowsUsed, row + 8);
  }
  for (let i = 0; i < 64; i++) {
    let sum = 128.5;
    for (let row = 0; row < rowsUsed; row += 8) sum += (rows[row + (i & 7)] ?? 0) * (WAVES[row + (i >> 3)] ?? 0);
    values[at + i] = Math.max(0, Math.min(255, sum));
  }
  for (let i = 0; i < rowsUsed; i++) rows[i] = 0;
}
