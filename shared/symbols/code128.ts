// CODE128 as `GS k` takes it: `{A`, `{B` and `{C` pick a set, `{S` shifts, `{1` to `{4` are functions, `{{` is a brace,
// and set C has one byte for each pair of digits.
import { CONTROL } from "../escpos/commands.ts";

const SETS = ["B", "C", "A"] as const;
type CodeSet = (typeof SETS)[number];
const BRACE = 0x7b;
const REALTIME: number[] = [CONTROL.EOT, CONTROL.ENQ, CONTROL.DC4];

interface Plan {
  symbols: number;
  bytes: number[];
}

/** The next character, or pair of digits, in one set. */
function step(text: string, at: number, set: CodeSet): { bytes: number[]; length: number } | undefined {
  const code = text.charCodeAt(at);
  if (set === "A") return code < 0x60 ? { bytes: [code], length: 1 } : undefined;
  if (set === "B") return code >= 0x20 ? { bytes: code === BRACE ? [code, code] : [code], length: 1 } : undefined;
  const pair = text.slice(at, at + 2);
  return /^\d\d$/.test(pair) ? { bytes: [Number(pair)], length: 2 } : undefined;
}

/** The narrowest spelling of ASCII text in which no two bytes form a real-time command, as set C's "1604" would. */
export function chooseCode128Sets(text: string): Uint8Array {
  // The best plan for each length of text, by its last set and by whether its last byte is DLE.
  const plans = Array.from({ length: text.length + 1 }, () => new Map<string, Plan>());
  plans[0]?.set("", { symbols: 0, bytes: [] });
  for (let at = 0; at < text.length; at++) {
    for (const [ending, plan] of plans[at] ?? []) {
      for (const set of SETS) {
        const next = step(text, at, set);
        if (!next) continue;
        const stays = ending[0] === set;
        const risky = stays && plan.bytes.at(-1) === CONTROL.DLE && REALTIME.includes(next.bytes[0] ?? 0);
        const switches = risky ? ["B", set] : stays ? [] : [set];
        const symbols = plan.symbols + switches.length + 1;
        const key = next.bytes[0] === CONTROL.DLE ? `${set} DLE` : set;
        const rivals = plans[at + next.length];
        if (symbols >= (rivals?.get(key)?.symbols ?? Infinity)) continue;
        const selectors = switches.flatMap((name) => [BRACE, name.charCodeAt(0)]);
        rivals?.set(key, { symbols, bytes: [...plan.bytes, ...selectors, ...next.bytes] });
      }
    }
  }
  const [best] = [...(plans.at(-1)?.values() ?? [])].sort((a, b) => a.symbols - b.symbols);
  return Uint8Array.from(best?.bytes ?? []);
}

const START = { A: 103, B: 104, C: 105 };
const STOP = 106;
const ESCAPES: Record<CodeSet, Record<string, number>> = {
  A: { B: 100, C: 99, S: 98, 1: 102, 2: 97, 3: 96, 4: 101 },
  B: { A: 101, C: 99, S: 98, 1: 102, 2: 97, 3: 96, 4: 100 },
  C: { A: 101, B: 100, 1: 102 },
};

const isSet = (name: string): name is CodeSet => name in START;

function symbolFor(code: number, set: CodeSet): number | undefined {
  if (set === "C") return code < 100 ? code : undefined;
  if (set === "A") return code < 0x20 ? code + 64 : code < 0x60 ? code - 32 : undefined;
  return code >= 0x20 && code < 0x80 ? code - 32 : undefined;
}

/** The symbols from start to stop and the text that they hold, or nothing for data that a printer would reject. */
export function readCode128(data: Uint8Array): { symbols: number[]; text: string } | undefined {
  const first = String.fromCharCode(data[1] ?? 0);
  if (data[0] !== BRACE || !isSet(first)) return undefined;
  let set: CodeSet = first;
  let shifted = false;
  let text = "";
  const symbols = [START[set]];
  for (let at = 2; at < data.length; at++) {
    const code = data[at] ?? 0;
    const escaped = code === BRACE ? String.fromCharCode(data[++at] ?? 0) : "{";
    if (escaped === set) continue;
    const symbol = escaped === "{" ? symbolFor(code, shifted ? (set === "A" ? "B" : "A") : set) : ESCAPES[set][escaped];
    if (symbol === undefined) return undefined;
    symbols.push(symbol);
    if (escaped === "{") text += set === "C" ? String(code).padStart(2, "0") : String.fromCharCode(code);
    if (isSet(escaped)) set = escaped;
    shifted = escaped === "S";
  }
  const check = symbols.reduce((sum, symbol, place) => sum + symbol * Math.max(place, 1), 0) % 103;
  return { symbols: [...symbols, check, STOP], text };
}
