// Fields that take input as people really send it. Each gives a clean value, which parses again to itself.
import * as z from "zod";
import { suggestion } from "./spelling.ts";

type Tidied<T extends z.ZodType> = z.ZodType<z.output<T>, z.input<T>>;

/** Cleans a value before `schema` checks it. Types and OpenAPI show only the clean form. */
export function tidied<T extends z.ZodType>(tidy: (value: unknown) => unknown, schema: T): Tidied<T> {
  return z.preprocess(tidy, schema) as unknown as Tidied<T>;
}

/** A field that may be left out or `null`. */
export function optional<T extends z.ZodType>(schema: T): z.ZodOptional<Tidied<z.ZodOptional<T>>> {
  return tidied((value) => value ?? undefined, schema.optional()).optional();
}

const DECIMAL = /^\s*[+-]?\d+(\.\d+)?\s*$/;

/** `"12"` is 12. `"1,234"` stays text, and so fails, since its comma could mean two things. */
export function readNumber(value: unknown): unknown {
  return typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
}

/** The error of a field. `names` are the values among which a misspelled one is looked for. */
export function expected(
  what: string,
  names: readonly string[] = [],
): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => {
      if (input === undefined) return `Required: ${what}`;
      const shown = typeof input === "object" && input !== null ? "" : `, not ${JSON.stringify(input).slice(0, 40)}`;
      const likely = suggestion(input, names);
      return `Expected ${what}${shown}${likely && `.${likely}`}`;
    },
  };
}

export function integer(min: number, max: number): z.ZodType<number, number> {
  const error = expected(`a whole number from ${min} to ${max}`);
  return tidied(readNumber, z.number(error).check(z.int(error)).min(min, error).max(max, error));
}

export function decimal(min: number, max: number): z.ZodType<number, number> {
  const error = expected(`a number from ${min} to ${max}`);
  return tidied(readNumber, z.number(error).min(min, error).max(max, error));
}

const FLAGS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

export function readFlag(value: unknown): unknown {
  if (typeof value !== "string" && typeof value !== "number") return value;
  return FLAGS.get(String(value).trim().toLowerCase()) ?? value;
}

export const flag: z.ZodType<boolean, boolean> = tidied(readFlag, z.boolean(expected("true or false")));

/** One of `values`, in any case and with any separators: `EAN-13` is `ean13`, and `Paper Out` is `paper_out`. */
export function choice<const T extends readonly string[]>(values: T): z.ZodType<T[number], T[number]> {
  const bare = (value: string) => value.toLowerCase().replace(/[\s_-]/g, "");
  const known = new Map(values.flatMap((value) => [[bare(value), value] as const, [value, value] as const]));
  const read = (value: unknown) =>
    typeof value === "string" ? (known.get(value) ?? known.get(bare(value)) ?? value) : value;
  return tidied(read, z.enum(values, expected(`one of ${values.join(", ")}`, values))) as z.ZodType<
    T[number],
    T[number]
  >;
}

/** A whole number is taken as its digits. Others are not, since JSON has already made `13.5` of `13.50`. */
export function readDigits(value: unknown): unknown {
  return Number.isSafeInteger(value) ? String(value) : value;
}

/** Text with `\n` for every kind of line end. */
export function readText(value: unknown): unknown {
  if (typeof value !== "string") return readDigits(value);
  return value.includes("\r") ? value.replace(/\r\n?/g, "\n") : value;
}

export function text(maxLength: number): z.ZodType<string, string> {
  return tidied(readText, z.string(expected("text in quotes")).max(maxLength, `The limit is ${maxLength} characters`));
}

function readBase64(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const digits = value
    .replace(/^\s*data:[^,]{0,200};base64,/i, "")
    .replace(/\s+/g, "")
    .replace(/={1,2}$/, "")
    .replaceAll("-", "+")
    .replaceAll("_", "/");
  return digits.padEnd(Math.ceil(digits.length / 4) * 4, "=");
}

function isBase64(value: string): boolean {
  const padding = value.indexOf("=");
  return !/[^A-Za-z0-9+/=]/.test(value) && (padding < 0 || /^={1,2}$/.test(value.slice(padding)));
}

/** Base64, also with line breaks, without padding, in the URL alphabet or as a data URL. */
export const base64: z.ZodType<string, string> = tidied(
  readBase64,
  z
    .string(expected("base64 text"))
    .min(1, "Expected base64 text, but it is empty")
    .refine(isBase64, "Expected base64 or a base64 data URL. Links and file names are not fetched")
    .meta({ contentEncoding: "base64" }),
);

/** The bytes of a value that `base64` has passed. */
export function decodeBase64(value: string): Uint8Array {
  const binary = atob(value);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
