import { type Behaviours, chosen, isOn, type Machine } from "../machine.ts";
import { bladeDistance, followsManual } from "../modes.ts";

function cut(machine: Machine, mnemonic: string, feed = 0): void {
  const { buffer, profile } = machine;
  if (buffer.inPageMode || !buffer.atLineStart) {
    machine.note("ignored", `${mnemonic}: not at the start of a line`);
    return;
  }
  buffer.endLine(feed);
  if (profile.cutter === "none") machine.note("ignored", `${mnemonic}: this model has no cutter`);
  else machine.emit({ kind: "cut" });
}

/** The manual's printer has no other way to ask than `GS r`. */
function epsonStatus(machine: Machine, of: "paper" | "drawer"): void {
  if (!followsManual(machine.profile)) machine.emit({ kind: "status", of });
}

/** These act as they arrive, before they reach the receive buffer. */
function realtime(): void {}

export const MECHANISM = {
  "DLE EOT": realtime,
  "DLE ENQ": realtime,
  "DLE DC4": realtime,
  "ESC @": (machine) => machine.initialize(),
  "ESC ="(machine, [n]) {
    machine.disabled = !isOn(n);
  },
  "ESC c 3"({ modes }, [n = 0]) {
    modes.sensors.signal = n;
  },
  "ESC c 4"({ modes }, [n = 0]) {
    modes.sensors.stop = n;
  },
  "ESC c 5"({ modes }, [n]) {
    modes.feedButton = !isOn(n);
  },

  "GS V"(machine, [mode = 0, n = 0]) {
    const { buffer, profile } = machine;
    if (mode < 65) cut(machine, "GS V");
    else if (profile.ignoresFeedAndCut) machine.note("ignored", `GS V ${mode}: on this model`);
    else cut(machine, "GS V", bladeDistance(profile) + buffer.dots(n, "y"));
  },
  "ESC i": (machine) => cut(machine, "ESC i"),
  "ESC m": (machine) => cut(machine, "ESC m"),
  "ESC p"({ emit }, [pin, on = 0, off = 0]) {
    emit({ kind: "pulse", pulse: { pin: isOn(pin) ? 5 : 2, onMs: on * 2, offMs: Math.max(on, off) * 2 } });
  },
  "ESC B"(machine, [times = 0, t = 0]) {
    if (machine.profile.beeper === "none") machine.note("foreign", "ESC B (beeper)");
    machine.emit({ kind: "beep", beep: { times, ms: t * 50, sound: true, light: false } });
  },
  "ESC C"(machine, [times = 0, t = 0, n = 0]) {
    if (machine.profile.beeper !== "alarm") machine.note("foreign", "ESC C (alarm)");
    if (n > 0) machine.emit({ kind: "beep", beep: { times, ms: t * 50, sound: isOn(n), light: n >= 2 } });
  },
  "ESC ( A"({ emit }, _, [, , times = 1, t = 1]) {
    emit({ kind: "beep", beep: { times, ms: t * 100, sound: true, light: false } });
  },

  "GS :": ({ macro }) => macro.toggleDefinition(),
  "GS ^"(machine, [passes = 0, t = 0, mode]) {
    const { macro } = machine;
    if (macro.defining) macro.clear();
    else if (passes > 0 && !macro.start(passes, t * 100, isOn(mode))) {
      machine.unseen.macroPasses += passes;
      machine.printUnseen("GS ^: a macro that is not known here");
    }
  },

  "GS a": ({ emit }, [items = 0]) => emit({ kind: "automaticStatus", items }),
  "GS r": ({ emit }, [n]) => emit({ kind: "status", of: chosen(n) === 1 ? "paper" : "drawer" }),
  "ESC u": (machine) => epsonStatus(machine, "drawer"),
  "ESC v": (machine) => epsonStatus(machine, "paper"),
  "GS I"({ emit, profile }, [n = 0]) {
    if (followsManual(profile)) return;
    const text = n === 67 ? profile.name : n === 66 ? "Tillwire" : "1";
    const bytes = n < 65 ? [[0x20, 0x02, 0x01][chosen(n) - 1] ?? 0] : [0x5f, ...new TextEncoder().encode(text), 0];
    emit({ kind: "identity", bytes });
  },
  "GS ( H"({ emit }, _, data) {
    if (data.length === 6 && data[0] === 48) emit({ kind: "echo", id: [...data.subarray(2)] });
  },
} satisfies Behaviours;
