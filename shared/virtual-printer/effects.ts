// What a stream of commands makes a printer do. Nothing here is drawn yet, so measuring and simulating stay cheap.
import type { Bitmap } from "../bitmap.ts";
import type { BarcodeFormat } from "../symbols/barcode.ts";
import type { QrLevel } from "../symbols/qr.ts";

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

export interface Scale {
  x: number;
  y: number;
}

/** Dots in the order that they were sent: in rows, or in columns with the high bit on top. */
export interface Picture extends Bitmap {
  columns?: boolean;
}

export interface TextStyle {
  cell: Size;
  scale: Scale;
  bold: boolean;
  /** Thickness in dots. */
  underline: number;
  invert: boolean;
  /** Each character is turned 90° clockwise. */
  turned: boolean;
  /** Dots of space before each character, and from one character to the next. */
  before: number;
  pitch: number;
}

export type Ink =
  /** A glyph is a character of the printer's own, or one that the user defined. */
  | { kind: "text"; glyphs: (string | Picture)[]; style: TextStyle; caption?: true }
  | { kind: "image"; picture: Picture; scale: Scale }
  | { kind: "barcode"; format: BarcodeFormat; bars: number[]; text: string }
  | { kind: "qr"; data: Uint8Array; level: QrLevel; moduleSize: number }
  | { kind: "erase" };

/** A part of a strip that clips its marks and turns them. */
export interface Frame extends Box {
  /** Quarter turns anticlockwise, as for `ESC T`. */
  turns: number;
}

/** Ink in a box. With a frame, the box is measured from the frame's starting corner, along its direction. */
export interface Mark extends Box {
  ink: Ink;
  frame?: Frame;
}

/** The paper that passes the head in one go: a line, an image, a page or a feed. */
export interface Strip {
  height: number;
  marks: readonly Mark[];
}

export interface Pulse {
  pin: 2 | 5;
  onMs: number;
  offMs: number;
}

export interface Beep {
  times: number;
  ms: number;
  sound: boolean;
  light: boolean;
}

/**
 * `ignored`: a printer would drop or clip it. `undrawn`: a printer may do it, but this one cannot.
 * `foreign`: it is carried out here, but the profile's printer lacks it.
 */
export type NoteKind = "ignored" | "undrawn" | "foreign";

export type Effect =
  | { kind: "strip"; strip: Strip }
  | { kind: "cut" }
  | { kind: "pulse"; pulse: Pulse }
  | { kind: "beep"; beep: Beep }
  | { kind: "status"; of: "paper" | "drawer" }
  | { kind: "identity"; bytes: number[] }
  | { kind: "echo"; id: number[] }
  | { kind: "automaticStatus"; items: number }
  | { kind: "wait"; ms: number; forButton: boolean }
  | { kind: "flash"; bytes: number }
  | { kind: "note"; note: NoteKind; text: string };
