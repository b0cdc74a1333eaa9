/** A failure that the person at the terminal can mend. It is shown as its message alone, with no stack. */
export class CommandError extends Error {}
