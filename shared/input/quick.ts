// Zod runs every field of an object's shape, present or not, and a receipt's blocks have a dozen optional fields each.
// `z.compile` would mend that, but takes 100 ms and is barred in a Worker. This reads only the fields that are there.
import * as z from "zod";
import { tidied } from "./fields.ts";

const { INVALID } = z;
type Parser = (input: unknown) => unknown;
type Schema = z.core.$ZodType;

/** The same schema, quicker on good input. Anything else goes to zod itself, which words the errors. */
export function quick<T extends z.ZodType>(schema: T): T {
  return z.withParser(schema, parserFor(schema) as (input: unknown) => z.output<T>);
}

const MOST_FAULTS = 4;
const cutting = new WeakSet<object>();

/**
 * A list that zod reads only as far as its first few bad items. A megabyte of input can hold 300,000 of them, and zod
 * would keep an issue for each.
 */
export function fewFaults<T extends z.ZodArray>(list: T): z.ZodType<z.output<T>, z.input<T>> {
  const parse = parserFor(list.element);
  const cut = (value: unknown) => {
    if (!Array.isArray(value)) return value;
    let faults = 0;
    const last = value.findIndex((item) => parse(item) === INVALID && ++faults === MOST_FAULTS);
    return last < 0 ? value : value.slice(0, last + 1);
  };
  cutting.add(cut);
  return tidied(cut, list);
}

/** Made on first use, since most receipts have only a few kinds of block. */
function parserFor(schema: Schema): Parser {
  let parse: Parser | undefined;
  return (input) => {
    parse ??= makeParser(schema);
    return parse(input);
  };
}

const CONTEXT = { async: false } as const;

function makeParser(schema: Schema): Parser {
  const byZod: Parser = (value) => {
    const result = schema._zod.run({ value, issues: [] }, CONTEXT) as z.core.ParsePayload;
    return result.issues.length === 0 ? result.value : INVALID;
  };
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "string" || def.type === "array") {
    const [min, max] = lengthLimits(def) ?? [];
    if (min === undefined || max === undefined) return byZod;
    const fits = ({ length }: { length: number }) => length >= min && length <= max;
    if (def.type === "array") return arrayParser(def, fits);
    return (input) => (typeof input !== "string" ? INVALID : min === 0 && fits(input) ? input : byZod(input));
  }
  if (def.checks?.length) return byZod;
  if (def.type === "optional" && def.innerType._zod.optin !== "defaulted") {
    const inner = makeParser(def.innerType);
    return (input) => (input === undefined ? input : inner(input));
  }
  if (def.type === "pipe" && def.in instanceof z.ZodTransform && def.in.def.transform.length === 1) {
    const [tidy, inner] = [def.in.def.transform as Parser, makeParser(def.out)];
    return cutting.has(tidy) ? inner : (input) => inner(tidy(input));
  }
  if (def.type === "enum" || def.type === "literal") {
    const { values } = schema._zod;
    return (input) => (values?.has(input as string) ? input : INVALID);
  }
  if (def.type === "object" && def.catchall instanceof z.ZodNever) return objectParser(def.shape, byZod);
  if (schema instanceof z.ZodDiscriminatedUnion) return kindParser(schema.def);
  return def.type === "union" && def.inclusive !== false ? unionParser(def.options) : byZod;
}

/** Nothing if there is a check of any other kind. */
function lengthLimits(def: z.core.$ZodTypeDef): [min: number, max: number] | undefined {
  let [min, max] = [0, Infinity];
  for (const check of def.checks ?? []) {
    const limit = (check as z.core.$ZodChecks)._zod.def;
    if (limit.check === "min_length") min = Math.max(min, limit.minimum);
    else if (limit.check === "max_length") max = Math.min(max, limit.maximum);
    else return undefined;
  }
  return "format" in def ? undefined : [min, max];
}

function arrayParser({ element }: z.core.$ZodArrayDef, fits: (list: unknown[]) => boolean): Parser {
  const parse = makeParser(element);
  return (input) => {
    if (!Array.isArray(input) || !fits(input)) return INVALID;
    const output = new Array(input.length);
    for (let i = 0; i < output.length; i++) {
      const value = parse(input[i]);
      if (value === INVALID) return INVALID;
      output[i] = value;
    }
    return output;
  };
}

/** Fields come out in the shape's order, as from zod, so that equal input is equal as text. */
function objectParser(shape: z.core.$ZodShape, byZod: Parser): Parser {
  const fields = Object.entries(shape).map(([name, field], place) => {
    return { name, place, parse: parserFor(field), needed: !(field instanceof z.ZodOptional) };
  });
  const named = new Map(fields.map((field) => [field.name, field]));
  const needed = fields.filter((field) => field.needed).length;
  return (input) => {
    if (typeof input !== "object" || input === null) return INVALID;
    if (Object.getPrototypeOf(input) !== Object.prototype) return byZod(input);
    const output: Record<string, unknown> = {};
    let found = 0;
    let last = -1;
    let inOrder = true;
    for (const name in input) {
      const field = named.get(name);
      if (!field) return INVALID;
      const value = field.parse((input as Record<string, unknown>)[name]);
      if (value === INVALID) return INVALID;
      output[name] = value;
      if (field.needed) found++;
      inOrder &&= field.place > last;
      last = field.place;
    }
    if (found < needed) return byZod(input);
    if (inOrder) return output;
    const ordered: Record<string, unknown> = {};
    for (const { name } of fields) if (name in output) ordered[name] = output[name];
    return ordered;
  };
}

function kindParser({ options, discriminator }: z.core.$ZodDiscriminatedUnionDef): Parser {
  const kinds = new Map<unknown, Parser>();
  for (const option of options) {
    for (const value of option._zod.propValues?.[discriminator] ?? []) kinds.set(value, parserFor(option));
  }
  return (input) => kinds.get((input as Record<string, unknown> | undefined)?.[discriminator])?.(input) ?? INVALID;
}

function unionParser(options: readonly Schema[]): Parser {
  const parsers = options.map(makeParser);
  return (input) => {
    for (const parse of parsers) {
      const value = parse(input);
      if (value !== INVALID) return value;
    }
    return INVALID;
  };
}
