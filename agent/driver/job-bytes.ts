import type { Delivery } from "../../shared/protocol.ts";
import type { Tear } from "../journal/format.ts";
import { AUTOMATIC_STATUS_ON, ENABLE_PRINTER } from "./requests.ts";

const ESC = 0x1b;
const INITIALIZE = 0x40;
const SELECT_DEVICE = 0x3d;
/** Half the smallest receive buffer, so that a status request after each piece still finds room. */
const PIECE_BYTES = 2_048;

export interface Handling {
  pulses: "in place" | "first" | "left out";
  /** Turn automatic status back on after each `ESC @`. */
  watched: boolean;
}

/** One copy of a job in pieces, each of which ends between two commands and is a list of parts to write together. */
export function cutIntoPieces({ bytes, breaks, drawer }: Delivery, handling: Handling): ArrayLike<number>[][] {
  const removed = handling.pulses === "in place" ? [] : (drawer?.pulses ?? []);
  let piece: ArrayLike<number>[] = handling.pulses === "first" ? removed.map((pulse) => bytes.subarray(...pulse)) : [];
  const pieces = [piece];
  let from = 0;
  let pieceStart = 0;
  for (const offset of [...breaks, bytes.length]) {
    if (from - pieceStart >= PIECE_BYTES && offset > from) {
      piece = [];
      pieces.push(piece);
      pieceStart = from;
    }
    for (const [start, end] of removed) {
      if (start >= offset || end <= from) continue;
      piece.push(bytes.subarray(from, start));
      from = end;
    }
    piece.push(bytes.subarray(from, offset));
    from = Math.max(from, offset);
    if (handling.watched && bytes[offset - 2] === ESC && bytes[offset - 1] === INITIALIZE)
      piece.push(AUTOMATIC_STATUS_ON);
  }
  if (maySelectDevice(bytes)) piece.push(ENABLE_PRINTER);
  return pieces;
}

function maySelectDevice(bytes: Uint8Array): boolean {
  let at = bytes.indexOf(SELECT_DEVICE);
  while (at >= 0 && bytes[at - 1] !== ESC) at = bytes.indexOf(SELECT_DEVICE, at + 1);
  return at >= 0;
}

/** The worst that the job could leave in the printer by breaking off. No command spans a break. */
export function worstTear({ bytes, breaks, copies, ownReplies }: Delivery, checkpoints: boolean): Tear {
  const missingBytes = [...breaks, bytes.length].reduce(
    (most, end, at) => Math.max(most, end - (breaks[at - 1] ?? 0)),
    0,
  );
  const mostPieces = checkpoints ? Math.floor(bytes.length / PIECE_BYTES) + 1 : 0;
  return { missingBytes, strayReplies: (ownReplies.queued + mostPieces) * copies };
}
