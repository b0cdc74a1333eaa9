import { MAX_ENTRIES } from "../orders/order.ts";
import { joined, text } from "./payload.ts";

export interface OptionRules {
  showOptions: readonly string[];
  hideOptions: readonly string[];
}

export interface ShopOption {
  key: string | undefined;
  /** What the buyer saw in place of the key. */
  label?: string | undefined;
  value: unknown;
}

/** Bookkeeping that the platforms send without the leading underscore. */
const INTERNAL_KEYS = ["is_vat_exempt", "tip_payment_gateway"];
const MAX_DEPTH = 4;

/** The options that belong on paper, as lines such as `Size: Large`. `read` turns the platform's text into plain text. */
export function optionLines(
  options: readonly ShopOption[],
  rules: OptionRules,
  read: (value: unknown) => string | undefined,
): string[] {
  return options
    .filter((option) => isShown(option, rules))
    .flatMap(({ key, label = key, value }) => {
      const shown = flatten(value, read, 0);
      const name = label?.startsWith("_") ? label.replaceAll("_", " ").trim() : label;
      return (shown && joined([name, shown], ": ")) || [];
    })
    .slice(0, MAX_ENTRIES);
}

function isShown({ key = "", label = key }: ShopOption, rules: OptionRules): boolean {
  const names = [key.toLowerCase(), label.toLowerCase()];
  const isIn = (listed: readonly string[]) => listed.some((name) => names.includes(name.toLowerCase()));
  if (isIn(rules.hideOptions)) return false;
  return isIn(rules.showOptions) || !(key.startsWith("_") || INTERNAL_KEYS.includes(key));
}

function flatten(value: unknown, read: (value: unknown) => string | undefined, depth: number): string | undefined {
  if (typeof value === "boolean") return String(value);
  if (typeof value !== "object" || value === null) return read(value);
  if (depth === MAX_DEPTH) return undefined;
  const parts = Object.entries(value).map(([key, inner]) => {
    const shown = key.startsWith("_") ? undefined : flatten(inner, read, depth + 1);
    return shown && !/^\d+$/.test(key) ? text(`${read(key) ?? ""} ${shown}`) : shown;
  });
  return joined(parts, ", ");
}
