export type Range = readonly [min: number, max: number];

export interface Parameter {
  name: string;
  /** Wider parameters are sent low byte first: the manual's nL and nH. */
  size: 1 | 2 | 4;
  /** What the manual allows. */
  ranges: readonly Range[];
  /** What Epson's printers and their clones take besides. */
  epson?: readonly Range[];
  /** The parameter is there only for some values of the first. */
  when?: (first: number) => boolean;
  /** A value out of range ends the command, and the printer takes what follows as normal data. */
  aborts?: true;
}

/**
 * How many bytes follow the parameters, given those that have come. An answer past the end of `rest` means
 * "at least this many": ask again when they are there.
 */
export type DataLength = (args: readonly number[], rest: Uint8Array) => number;

export interface Definition<Parameters extends readonly Parameter[] = readonly Parameter[]> {
  name: string;
  parameters: Parameters;
  dataLength?: DataLength;
  /** Says what is wrong with values that are each in range, but do not go together. */
  fault?: (args: readonly number[], data: Uint8Array) => string | undefined;
  /** Why a `command` block may not use it. */
  reserved?: string;
}

type Allowed = number | Range;

function ranges(allowed: Allowed[], size: number): Range[] {
  if (allowed.length === 0) return [[0, 256 ** size - 1]];
  return allowed.map((value) => (typeof value === "number" ? [value, value] : value));
}

export function byte(name: string, ...allowed: Allowed[]): Parameter {
  return { name, size: 1, ranges: ranges(allowed, 1) };
}

export function word(name: string, ...allowed: Allowed[]): Parameter {
  return { name, size: 2, ranges: ranges(allowed, 2) };
}

/** One of `count` choices, as a number or as its ASCII digit. */
export function choice(name: string, count: number): Parameter {
  return byte(name, [0, count - 1], [48, 47 + count]);
}

export function define<const Parameters extends readonly Parameter[]>(
  name: string,
  parameters: Parameters,
  more?: Omit<Definition, "name" | "parameters">,
): Definition<Parameters> {
  return { name, parameters, ...more };
}

export function within(allowed: readonly Range[], value: number): boolean {
  return allowed.some(([min, max]) => value >= min && value <= max);
}

export function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8);
}
