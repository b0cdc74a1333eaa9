// What staff read about the agent and its printers: the trouble, then what to do.
import { canPrint, type ReportedState } from "../../shared/protocol.ts";
import type { PrinterView, View } from "../inquiries.ts";

export interface Finding {
  ok: boolean;
  text: string;
}

const TROUBLES: Partial<Record<ReportedState, [trouble: string, remedy: string]>> = {
  paper_out: ["out of paper", "Put in a new roll"],
  cover_open: ["the cover is open", "Close it"],
  cutter_jam: ["the cutter is jammed", "Clear the jam and close the cover"],
  error: ["the printer reports a fault", "Switch it off, wait a minute and switch it on"],
};

const tickets = (count: number) => (count === 1 ? "1 ticket" : `${count} tickets`);

export function printerFinding({ name, state, detail, queued = 0, refused, confirms }: PrinterView): Finding {
  const say = (ok: boolean, ...sentences: (string | false | undefined)[]) => ({
    ok,
    text: `${name}: ${sentences.filter(Boolean).join(" ")}`,
  });
  if (refused) return say(false, "gets no tickets.", refused);
  if (!state) return say(true, "being checked.");
  const waiting = queued > 0 && `${tickets(queued)} ${queued === 1 ? "is" : "are"} waiting.`;
  if (state === "paper_low") return say(true, "ready, but the paper is running low. Have a new roll at hand.", waiting);
  if (state === "no_status") return say(true, "takes tickets, but cannot tell whether it has paper.", waiting);
  if (canPrint(state)) return say(true, confirms ? "ready." : "ready, but cannot confirm each ticket.", waiting);
  const [trouble, remedy] = TROUBLES[state] ?? [];
  if (!trouble) return say(false, "cannot be reached.", detail ?? "Check its power and its cable.", waiting);
  const comma = remedy?.includes(" and ") ? "," : "";
  const action = queued > 0 ? `${remedy}${comma} and ${tickets(queued)} will print.` : `${remedy}.`;
  return say(false, `${trouble}.`, state === "error" && detail, action);
}

/** `type` gives what to type for one of the agent's commands. */
export function linkFinding({ state, detail, location }: View["relay"], type: (command: string) => string): Finding {
  const trouble = (text: string) => ({ ok: false, text });
  switch (state) {
    case "online":
      return { ok: true, text: `Connected to ${location}.` };
    case "connecting":
      return trouble(`Not connected. Orders are kept, and print when the connection is back. ${detail ?? ""}`.trim());
    case "unpaired":
      return trouble(`This computer is not paired yet. Run: ${type("setup")}`);
    case "revoked":
      return trouble(`This computer was removed in the dashboard. Get a new pairing code, then run: ${type("setup")}`);
    case "replaced":
      return trouble(`Another computer has a copy of this one's pairing. Get a new code, then run: ${type("setup")}`);
    case "unsupported":
      return trouble(`This agent and the relay do not understand each other. Run: ${type("update")}`);
  }
}
