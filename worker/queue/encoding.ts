// From a job's document to the bytes for one printer.

import type { LoadAsset } from "../../shared/assets.ts";
import type { Profile } from "../../shared/escpos/profiles.ts";
import { inspectRaw, withoutDrawer } from "../../shared/escpos/raw.ts";
import { joinBytes } from "../../shared/join-bytes.ts";
import type { DeliveryHeader } from "../../shared/protocol.ts";
import { encodeBlocks } from "../../shared/receipt/encode.ts";
import type { Block } from "../../shared/receipt/schema.ts";
import { encodeStoredLogo } from "../../shared/receipt/stored-logo.ts";
import { type Refusal, refuse } from "../../shared/refusal.ts";
import type { JobDocument } from "./job.ts";

export interface Encoding extends Pick<DeliveryHeader, "paperMm" | "breaks" | "ownReplies" | "quietMs"> {
  ok: true;
  bytes: Uint8Array;
  warnings: string[];
  pulses: [number, number][];
  /** It asked for the drawer, and the pulse is already gone from `bytes`. */
  drawerRemoved?: boolean;
}

export interface Target {
  profile: Profile;
  loadAsset: LoadAsset;
  notices: Block[];
  mayOpenDrawer: boolean;
  logo: { image: Uint8Array; stored: boolean } | undefined;
}

const INITIALIZE = [0x1b, 0x40];

export async function encodeDocument(document: JobDocument, target: Target): Promise<Encoding | Refusal> {
  if (document.kind === "raw") return encodeRaw(document.raw, target);
  if (document.kind === "logo") {
    if (!target.logo) return refuse("logo", "The logo was deleted.");
    const encoded = await encodeStoredLogo(target.logo.image, target.profile);
    return encoded.ok ? encodeRaw(encoded.bytes, { ...target, notices: [] }) : encoded;
  }
  const encoded = await encodeBlocks(document.receipt, { ...target, cut: document.cut });
  return encoded.ok ? { ...encoded, ownReplies: { queued: 0, realtime: 0 } } : encoded;
}

async function encodeRaw(raw: Uint8Array, target: Target): Promise<Encoding | Refusal> {
  const { profile, notices, mayOpenDrawer } = target;
  const found = inspectRaw(raw, profile);
  if (!found.ok) return found;
  if (mayOpenDrawer && notices.length === 0) return { ...found, bytes: raw, breaks: [] };

  // Every banner stands for a case in which the drawer stays shut.
  const banner = await encodeBlocks(notices, { ...target, notices: [], cut: false });
  if (!banner.ok) return banner;
  const head = notices.length > 0 ? [banner.bytes, INITIALIZE] : [];
  const bytes = joinBytes([...head, withoutDrawer(raw, profile)]);
  const again = inspectRaw(bytes, profile);
  return again.ok ? { ...again, bytes, breaks: [], drawerRemoved: found.pulses.length > 0 } : again;
}
