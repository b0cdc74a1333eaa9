// The blocks that use no paper of their own.
import { checkedCommand } from "../../escpos/checked-command.ts";
import { CONTROL, command } from "../../escpos/commands.ts";
import { decodeBase64 } from "../../input/fields.ts";
import type { Refusal } from "../../refusal.ts";
import type { BlockOf } from "../schema.ts";
import type { Sheet, Strip } from "../strip.ts";

export function layOutDrawer({ pin = 2, ms = 100 }: BlockOf<"drawer">): Strip[] {
  // Both times count 2 ms. The long rest lets the solenoid cool.
  return [{ kind: "pulse", height: 0, bytes: command("ESC p", pin === 5 ? 1 : 0, Math.round(ms / 2), 250) }];
}

const BEEP_UNIT_MS = 50;
const MOST_BEEPS = 9;

export function layOutBeep(block: BlockOf<"beep">, { profile, warnings }: Sheet): Strip[] {
  const { times = 1, ms = 200, light = false, sound = true } = block;
  const length = Math.round(ms / BEEP_UNIT_MS);
  const bytes: number[] = [];

  if (light && profile.beeper === "alarm") {
    // Sixteen times, followed by the length, could spell a real-time command.
    for (const count of times === CONTROL.DLE ? [times - 1, 1] : [times]) {
      bytes.push(...command("ESC C", count, length, sound ? 3 : 2));
    }
  } else {
    if (light) warnings.add(`${profile.name} has no alarm light.`);
    if (sound && profile.beeper === "none") warnings.add(`${profile.name} has no beeper.`);
    for (let left = sound && profile.beeper !== "none" ? times : 0; left > 0; left -= MOST_BEEPS) {
      bytes.push(...command("ESC B", Math.min(left, MOST_BEEPS), Math.min(length, 9)));
    }
  }
  return [{ kind: "beep", height: 0, bytes }];
}

export function layOutCommand({ name, args = [], data }: BlockOf<"command">): Strip[] | Refusal {
  const checked = checkedCommand(name, args, data === undefined ? [] : decodeBase64(data));
  return checked.ok ? [{ kind: "command", height: 0, mnemonic: checked.mnemonic, bytes: checked.bytes }] : checked;
}
