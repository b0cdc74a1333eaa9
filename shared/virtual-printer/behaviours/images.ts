import { rowBytes } from "../../bitmap.ts";
import { nvImages } from "../../escpos/commands/data-lengths.ts";
import { wordAt } from "../../escpos/commands/definition.ts";
import { descentOf } from "../characters.ts";
import type { Picture, Scale } from "../effects.ts";
import { type Behaviours, chosen, type Machine } from "../machine.ts";
import { followsManual } from "../modes.ts";

const scaleOf = (mode = 0): Scale => ({ x: chosen(mode) & 1 ? 2 : 1, y: chosen(mode) & 2 ? 2 : 1 });

function placeImage(machine: Machine, mnemonic: string, picture: Picture, scale: Scale, room: number, descent = 0) {
  const width = Math.min(picture.width * scale.x, Math.max(0, room));
  // Rows come in whole bytes, so up to seven dots may be padding.
  if (width <= (picture.width - 8) * scale.x) machine.note("ignored", `${mnemonic}: dots beyond the printing area`);
  machine.buffer.place({ kind: "image", picture, scale }, width, picture.height * scale.y, descent);
}

/** In standard mode these images make a line of their own. */
function printImage(machine: Machine, mnemonic: string, picture: Picture, scale: Scale, upsideDown = false): void {
  const { buffer } = machine;
  if (buffer.hasData && !buffer.inPageMode) {
    machine.note("ignored", `${mnemonic}: not at the start of a line`);
    return;
  }
  placeImage(machine, mnemonic, picture, scale, Math.max(buffer.width - buffer.x, scale.x));
  if (!buffer.inPageMode) buffer.endLine(0, 0, upsideDown);
}

function storeGraphics(machine: Machine, data: Uint8Array): void {
  const [, fn, tone, x = 1, y = 1, colour] = data;
  const [width, height, columns] = [wordAt(data, 6), wordAt(data, 8), fn === 113];
  const length = columns ? width * rowBytes(height) : rowBytes(width) * height;
  if (tone !== 48 || colour !== 49) machine.note("undrawn", "GS ( L: tones and second colours");
  else if (length === 0 || data.length < 10 + length || ![x, y].every((times) => times === 1 || times === 2)) {
    machine.note("ignored", "GS ( L: a size that does not match its data");
  } else machine.modes.graphics = { picture: { width, height, columns, data: data.subarray(10) }, scale: { x, y } };
}

function printGraphics(machine: Machine): void {
  const { buffer, modes } = machine;
  const { x } = buffer;
  if (modes.graphics) printImage(machine, "GS ( L", modes.graphics.picture, modes.graphics.scale);
  modes.graphics = undefined;
  // Streams stack the bands of a picture on a page without going back to its left edge.
  if (buffer.inPageMode) buffer.x = x;
}

function graphics(machine: Machine, _: readonly number[], data: Uint8Array): void {
  const fn = data[1];
  if (fn === 112 || fn === 113) storeGraphics(machine, data);
  else if (fn === 2 || fn === 50) printGraphics(machine);
  else if (fn === 69 || fn === 85) machine.printUnseen("GS ( L: graphics kept in the printer");
  else machine.note("undrawn", `GS ( L: function ${fn}`);
}

export const IMAGES = {
  "ESC *"(machine, [mode = 0, width = 0], data) {
    const { buffer, profile } = machine;
    const picture = { width, height: mode < 32 ? 8 : 24, columns: true, data };
    const scale = { x: mode & 1 ? 1 : 2, y: mode < 32 ? 3 : 1 };
    const room = (buffer.inPageMode ? buffer.width : profile.width) - buffer.x;
    // It sits level with the text beside it, but in page mode on the baseline.
    if (width > 0)
      placeImage(machine, "ESC *", picture, scale, room, buffer.inPageMode ? 0 : descentOf(profile.fonts.a, false));
  },
  "GS v 0"(machine, [mode, bytes = 0, height = 0], data) {
    if (machine.macro.defining) machine.macro.clear();
    if (machine.buffer.inPageMode && followsManual(machine.profile)) machine.note("ignored", "GS v 0: in page mode");
    else printImage(machine, "GS v 0", { width: bytes * 8, height, data }, scaleOf(mode));
  },
  "GS *"({ modes }, [x = 0, y = 0], data) {
    modes.userCharacters.a.clear();
    modes.userCharacters.b.clear();
    modes.downloaded = { width: x * 8, height: y * 8, columns: true, data };
  },
  "GS /"(machine, [mode]) {
    const { downloaded: picture, upsideDown } = machine.modes;
    if (picture) printImage(machine, "GS /", picture, scaleOf(mode), upsideDown);
    else machine.note("ignored", "GS /: no image was downloaded");
  },
  "FS q"(machine, [count = 0], data) {
    if (machine.buffer.inPageMode || !machine.buffer.atLineStart) {
      machine.note("ignored", "FS q: not at the start of a line in standard mode");
      return;
    }
    machine.storedImages = nvImages(count, data).images.map(({ width, height, start, end }) => {
      return { width, height, columns: true, data: data.slice(start, end) };
    });
    if (machine.profile.storedImageBytes === 0) machine.note("foreign", "FS q (stored images)");
    machine.reset();
    machine.emit({ kind: "flash", bytes: data.length });
  },
  "FS p"(machine, [n = 0, mode]) {
    const picture = machine.storedImages[n - 1];
    if (machine.buffer.inPageMode) machine.note("ignored", "FS p: in page mode");
    else if (!picture) machine.printUnseen(`FS p: stored image ${n}, which is not known here`);
    else printImage(machine, "FS p", picture, scaleOf(mode), machine.modes.upsideDown);
  },
  "GS ( L": graphics,
  "GS 8 L": graphics,
} satisfies Behaviours;
