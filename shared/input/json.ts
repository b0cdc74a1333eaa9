// The one place where a user's bytes, from a request or a file, become a checked value.
import * as z from "zod";
import { type InputError, type Refusal, refuse } from "../refusal.ts";
import { suggestion } from "./spelling.ts";

const MAX_DEPTH = 64;
const MAX_ERRORS = 20;
const MAX_NAME = 100;

/** `charset` is what the sender declared, if anything. A byte-order mark outranks it. */
export function readJson(bytes: Uint8Array, charset?: string): { ok: true; value: unknown } | Refusal {
  const text = decode(bytes, charset);
  if (typeof text !== "string") return text;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    return refuse("", explainSyntax(text, (error as Error).message));
  }
  if (deeperThan(MAX_DEPTH, value))
    return refuse("", `The JSON is nested deeper than the limit of ${MAX_DEPTH} levels.`);
  return { ok: true, value };
}

function decode(bytes: Uint8Array, charset: string | undefined): string | Refusal {
  const marked = markedEncoding(bytes);
  if (marked === "utf-32") return refuse("", "The text is UTF-32. Save it as UTF-8.");
  const encoding = marked ?? charset ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) return refuse("", `The charset "${encoding}" is not supported. Use UTF-8.`);
    const advice = "Save it as UTF-8, or name its charset, as in Content-Type: application/json; charset=windows-1252.";
    return refuse("", `The text is not valid ${encoding.toUpperCase()}. ${advice}`);
  }
}

/** JSON starts with an ASCII character, so zero bytes give away a wide encoding even with no byte-order mark. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0 && b === 0) || (c === 0 && d === 0 && (b === 0 || b === 0xfe))) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return undefined;
}

function explainSyntax(text: string, cause: string): string {
  const start = text.trimStart()[0];
  if (start === undefined) return "Expected JSON, but there is nothing.";
  if (start === "<") return "Expected JSON, but this is XML or HTML.";
  if (start === "'")
    return "Expected JSON, but it starts with a single quote. On Windows, send a file: curl -d @body.json";
  return `This is not valid JSON: ${cause.replace(/\s+/g, " ")}`;
}

function deeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => deeperThan(levels - 1, child));
}

/** For each list of unknown keys, the fields that its object lacks. A finished issue no longer knows its schema. */
const unusedFields = new WeakMap<string[], string[]>();

const NOTING_FIELDS: z.core.ParseContext<z.core.$ZodIssue> = {
  error(issue) {
    if (issue.code === "unrecognized_keys" && issue.inst instanceof z.ZodObject) {
      const unused = Object.keys(issue.inst.shape).filter((field) => !Object.hasOwn(issue.input ?? {}, field));
      unusedFields.set(issue.keys, unused);
    }
    return undefined;
  },
};

export function check<T extends z.ZodType>(schema: T, value: unknown): { ok: true; value: z.output<T> } | Refusal {
  const parsed = schema.safeParse(value, NOTING_FIELDS);
  if (parsed.success) return { ok: true, value: parsed.data };
  const errors = parsed.error.issues.slice(0, MAX_ERRORS).flatMap((issue) => describe(issue, []));
  return { ok: false, errors: errors.slice(0, MAX_ERRORS) };
}

function describe(issue: z.core.$ZodIssue, above: PropertyKey[]): InputError[] {
  const path = [...above, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    return issue.keys.slice(0, MAX_ERRORS).map((key) => {
      const name = key.slice(0, MAX_NAME);
      const likely = suggestion(key, unusedFields.get(issue.keys) ?? []);
      return { path: spell([...path, name]), message: `There is no field "${name}" here.${likely}` };
    });
  }
  if (issue.code === "invalid_union") {
    // Where only one choice has the right shape, its complaints are the useful ones.
    const wrongShape = (inner: z.core.$ZodIssue) => inner.code === "invalid_type" && inner.path.length === 0;
    const [meant, ...others] = issue.errors.filter((choice) => !choice.some(wrongShape));
    if (meant && others.length === 0) return meant.flatMap((inner) => describe(inner, path));
  }
  const missing = issue.code === "invalid_type" && issue.message.endsWith("received undefined");
  return [{ path: spell(path), message: missing ? "This is required." : issue.message }];
}

function spell(path: PropertyKey[]): string {
  return path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index ? "." : ""}${String(key)}`))
    .join("");
}
