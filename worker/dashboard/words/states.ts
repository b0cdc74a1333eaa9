// Each state in plain words. Every one has an icon of its own, so that colour is never the only sign.
import {
  Ban,
  CircleCheck,
  CircleDot,
  CircleHelp,
  CircleX,
  Clock,
  DoorOpen,
  Hourglass,
  type LucideIcon,
  MonitorOff,
  OctagonAlert,
  Printer,
  Scissors,
  ScrollText,
  Send,
  TriangleAlert,
  Unplug,
} from "lucide-preact";
import type { PrinterState } from "../../../shared/protocol.ts";
import type { JobView } from "../../api/schemas.ts";

type Tone = "good" | "warn" | "bad" | "busy" | "plain";

export interface Look {
  label: string;
  tone: Tone;
  icon: LucideIcon;
}

export const PRINTER_STATES: Record<PrinterState, Look & { advice?: string }> = {
  ready: { label: "Ready", tone: "good", icon: CircleCheck },
  paper_low: {
    label: "Paper low",
    tone: "warn",
    icon: TriangleAlert,
    advice: "It still prints. Have a new roll at hand.",
  },
  paper_out: {
    label: "Out of paper",
    tone: "bad",
    icon: ScrollText,
    advice: "Put in a new roll and close the cover. Waiting tickets then print by themselves.",
  },
  cover_open: {
    label: "Cover open",
    tone: "bad",
    icon: DoorOpen,
    advice: "Press the cover shut until it clicks. Waiting tickets then print by themselves.",
  },
  cutter_jam: {
    label: "Cutter jammed",
    tone: "bad",
    icon: Scissors,
    advice: "Open the cover, take out the stuck paper and close it. Then choose Recover cutter.",
  },
  error: {
    label: "Printer fault",
    tone: "bad",
    icon: OctagonAlert,
    advice: "If it does not pass in a minute, switch the printer off and on again.",
  },
  unreachable: {
    label: "Not answering",
    tone: "bad",
    icon: Unplug,
    advice: "Check that the printer is switched on, and that its cable is in at both ends.",
  },
  agent_offline: {
    label: "Store computer offline",
    tone: "bad",
    icon: MonitorOff,
    advice: "Check that the computer beside the printer is on, awake and connected to the internet.",
  },
  no_status: {
    label: "Takes jobs, no status",
    tone: "plain",
    icon: CircleDot,
    advice: "This printer cannot report on itself, so its jobs end as sent and an empty roll goes unnoticed.",
  },
};

export function isStopped(state: PrinterState): boolean {
  return PRINTER_STATES[state].tone === "bad";
}

export const JOB_STATES: Record<JobView["state"], Look> = {
  queued: { label: "Waiting", tone: "busy", icon: Clock },
  printing: { label: "Printing", tone: "busy", icon: Printer },
  printed: { label: "Printed", tone: "good", icon: CircleCheck },
  sent: { label: "Sent, unconfirmed", tone: "plain", icon: Send },
  uncertain: { label: "Uncertain", tone: "warn", icon: CircleHelp },
  failed: { label: "Failed", tone: "bad", icon: CircleX },
  expired: { label: "Expired", tone: "bad", icon: Hourglass },
  canceled: { label: "Canceled", tone: "plain", icon: Ban },
};
