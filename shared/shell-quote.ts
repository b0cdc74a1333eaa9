/** One word for a POSIX shell, whatever it holds. Plain words stay bare, so that they are easy to read and retype. */
export function quoteForSh(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** One string for PowerShell, which also ends a string at a curly quote. Never bare: `1E3` would be a number. */
export function quoteForPowerShell(word: string): string {
  return `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}
