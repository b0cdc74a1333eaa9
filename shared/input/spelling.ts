const LONGEST = 40;

/** ` Did you mean "bold"?` if one of `names` is near `given`, and otherwise nothing. */
export function suggestion(given: unknown, names: readonly string[]): string {
  if (typeof given !== "string" || given.length > LONGEST) return "";
  const word = bare(given);
  const signs: ((name: string) => boolean)[] = [
    (name) => name === word,
    (name) => word.length > 2 && slips(word, name) === 1,
    // Longer or shorter names for the same thing: `textAlign`, `qrcode`, `ref`.
    (name) => name.length > 3 && word.endsWith(name),
    (name) => (name.length > 1 && word.startsWith(name)) || (word.length > 2 && name.startsWith(word)),
    (name) => word.length > 5 && slips(word, name) === 2,
  ];
  const [best] = signs.flatMap((sign) => names.filter((name) => sign(bare(name))));
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

function bare(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

/** Letters added, left out, changed or swapped with the next. */
function slips(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const changed = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed, swapped));
    }
  }
  return at(a.length, b.length);
}
