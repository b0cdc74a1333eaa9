// A virtual printer in a terminal: its paper as text, and its faults on keys.
import type { Effect, Strip } from "../shared/virtual-printer/effects.ts";
import { type Item, itemOf, linesOf } from "../shared/virtual-printer/paper.ts";
import type { VirtualPrinter } from "../shared/virtual-printer/printer.ts";
import { isOffline } from "../shared/virtual-printer/status.ts";
import type { PrinterServer } from "./printer-server.ts";

interface Key {
  does: string;
  /** Gives a line to show, unless the printer's change of state says it all. */
  press(server: PrinterServer): string | undefined | Promise<string>;
}

const act = (change: (printer: VirtualPrinter) => void, says?: string): Key["press"] => {
  return ({ printer }) => {
    change(printer);
    return says;
  };
};

const KEYS: Record<string, Key> = {
  p: { does: "paper out or in", press: act((it) => it.setPaper(it.condition.paper === "out" ? "ok" : "out")) },
  l: { does: "paper low or full", press: act((it) => it.setPaper(it.condition.paper === "low" ? "ok" : "low")) },
  e: {
    does: "paper ends in 3 lines",
    press: act((it) => it.endPaperAfter(3), "the paper will end after 3 more lines"),
  },
  c: { does: "cover open or shut", press: act((it) => it.setCover(!it.condition.coverOpen)) },
  j: {
    does: "jam or free the cutter",
    press: act((it) => it.setError(it.condition.error === "cutter" ? undefined : "cutter")),
  },
  h: {
    does: "head hot or cool",
    press: act((it) => it.setError(it.condition.error === "overheated" ? undefined : "overheated")),
  },
  o: { does: "power off or on", press: act((it) => it.setPower(!it.powered)) },
  u: {
    does: "unplug or plug in",
    async press(server) {
      await (server.plugged ? server.unplug() : server.plugIn());
      return server.plugged ? "network cable plugged in" : "network cable unplugged";
    },
  },
  x: {
    does: "cut the link mid-job",
    press: act((it) => it.cutLinkAfter(200), "the link will break after 200 more bytes"),
  },
  b: { does: "buffer full or free", press: act((it) => it.stall(!it.stalled)) },
  f: { does: "feed button", press: act((it) => it.pressFeed()) },
};

export function keyHelp(): string {
  const keys = [...Object.entries(KEYS).map(([key, { does }]) => `${key}  ${does}`), "q  quit"];
  return keys
    .map((entry, index) => (index % 3 === 0 ? "\n  " : "") + entry.padEnd(27))
    .join("")
    .replace(/ +$/gm, "")
    .slice(1);
}

/** Gives a line to show, if the key has one. Capitals do nothing, because arrow and function keys send them. */
export async function pressKey(server: PrinterServer, key: string): Promise<string | undefined> {
  return KEYS[key]?.press(server);
}

const ERRORS = { cutter: "cutter jammed", overheated: "head too hot", fatal: "fatal error" };

function stateOf({ condition, powered, stalled }: VirtualPrinter): string {
  if (!powered) return "off";
  const { paper, coverOpen, error } = condition;
  const faults = [
    paper !== "ok" && `paper ${paper}`,
    coverOpen && "cover open",
    error && ERRORS[error],
    stalled && "buffer full",
  ];
  return faults.filter(Boolean).join(", ") || "ready";
}

function describe(item: Item): string {
  if (item.kind === "image") return `[image ${item.width} x ${item.height}]`;
  // A code may hold control characters, which a terminal would obey.
  return `[${item.kind === "qr" ? "QR" : item.format} ${item.text.replace(/\p{Cc}/gu, " ").slice(0, 100)}]`;
}

function stripLines(strip: Strip, cellWidth: number): string[] {
  const indent = (x: number) => " ".repeat(Math.max(0, Math.round(x / cellWidth)));
  const items = strip.marks.flatMap((mark) => {
    const item = itemOf(mark);
    return item ? [indent(mark.x) + describe(item)] : [];
  });
  const lines = [...items, ...linesOf(strip).map(({ x, text }) => indent(x) + text)];
  return lines.length > 0 ? lines : [""];
}

/** Writes each line as it prints, and each change of state. Gives a way to stop. */
export function showPaper(printer: VirtualPrinter, write: (line: string) => void): () => void {
  const { width, fonts } = printer.profile;
  let state = stateOf(printer);
  let lastLine = "";

  function show(effect: Effect): void {
    if (effect.kind === "strip") {
      for (const line of stripLines(effect.strip, fonts.a.width)) {
        if (line || lastLine) write(`│ ${line}`.trimEnd());
        lastLine = line;
      }
    } else if (effect.kind === "cut") write(`✂${" -".repeat(width / fonts.a.width / 2)}`);
    else if (effect.kind === "pulse") write(`* drawer opened (pin ${effect.pulse.pin})`);
    else if (effect.kind === "beep") write(`* ${effect.beep.sound ? "beep" : "alarm light"} x ${effect.beep.times}`);
    else if (effect.kind === "flash") write("* images stored in flash");
    else if (effect.kind === "note" && effect.note !== "foreign") write(`* skipped ${effect.text}`);
  }

  return printer.onChange((effect) => {
    const changed = state !== stateOf(printer);
    state = stateOf(printer);
    // A line comes before the fault that follows it, and after the reload that let it print.
    const stopped = isOffline(printer.condition);
    if (changed && !stopped) write(`* ${state}`);
    if (effect) show(effect);
    if (changed && stopped) write(`* ${state}`);
  });
}
