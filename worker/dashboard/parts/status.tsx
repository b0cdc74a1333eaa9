import { useComputed } from "@preact/signals";
import { CircleHelp } from "lucide-preact";
import type { VNode } from "preact";
import { connection } from "../relay/live.ts";
import type { Look } from "../words/states.ts";
import { duration, now } from "../words/time.ts";

/** How to show a state that can change. Without the relay it is only a memory, and loses its colour and icon. */
export function asKnown(look: Look): Look {
  return connection.value === "live" ? look : { label: `Was: ${look.label}`, tone: "plain", icon: CircleHelp };
}

export function Status({ look, pill }: { look: Look; pill?: boolean }): VNode {
  return (
    <span class={pill ? "status pill" : "status"} data-tone={look.tone}>
      <look.icon />
      {look.label}
    </span>
  );
}

function Ticking({ from }: { from: number }): VNode {
  return <span>{useComputed(() => duration(now.value - from))}</span>;
}

/** The time that has passed. Only its text is touched as it grows. */
export function Since({ time }: { time: string }): VNode {
  return <Ticking key={time} from={Date.parse(time)} />;
}
