import { encodeStoredLogo } from "../../shared/receipt/stored-logo.ts";
import { previewBytes } from "../../shared/virtual-printer/preview.ts";
import { type Answer, png } from "../api/answer.ts";
import { invalid } from "../api/problem.ts";
import { encodeDocument, type Target } from "../queue/encoding.ts";
import type { JobDocument } from "../queue/job.ts";

const MAX_WARNINGS = 10;

/** The virtual printer's picture of the bytes that a printer would get. Warnings go in a header, as JSON in ASCII. */
export async function picture(document: JobDocument, target: Target): Promise<Answer> {
  const encoding = await encodeDocument(document, target);
  if (!encoding.ok) return invalid(encoding);
  const { profile, loadAsset, logo } = target;
  const stored = logo?.stored ? await encodeStoredLogo(logo.image, profile) : undefined;
  const drawn = await previewBytes(encoding.bytes, {
    profile,
    loadAsset,
    storedImages: stored?.ok ? stored.bytes : undefined,
  });
  const warnings = [...encoding.warnings, ...drawn.skipped.map((command) => `The picture skips ${command}.`)];
  const header = JSON.stringify(warnings.slice(0, MAX_WARNINGS).map((warning) => warning.slice(0, 300)));
  const inAscii = header.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return png(drawn.png, { "tillwire-warnings": inAscii });
}
