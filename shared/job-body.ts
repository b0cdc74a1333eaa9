// What a job prints, as the API and the `encode` and `preview` commands take it.
import * as z from "zod";
import { base64, choice, flag, integer, optional, text } from "./input/fields.ts";
import { Receipt } from "./receipt/schema.ts";
import { DAY, SECOND } from "./time.ts";

const CONTENT_FIELDS = {
  receipt: optional(Receipt).describe("The blocks to print"),
  raw: optional(base64).describe("ESC/POS bytes to send as they are, in place of `receipt`"),
  cut: optional(flag).describe("`false` leaves out a receipt's closing feed and cut"),
};

/** Adds to a schema with `CONTENT_FIELDS` the rule that it has exactly one kind of content. */
export function oneContent(body: { receipt?: unknown; raw?: unknown }, context: z.RefinementCtx): void {
  if (body.receipt === undefined && body.raw === undefined) {
    context.addIssue({
      code: "custom",
      path: ["receipt"],
      message: 'Give "receipt" (a list of blocks) or "raw" (base64).',
    });
  } else if (body.receipt !== undefined && body.raw !== undefined) {
    context.addIssue({ code: "custom", path: ["raw"], message: 'Give "receipt" or "raw", not both.' });
  }
}

const MAX_EXPIRY_SECONDS = (7 * DAY) / SECOND;

export const JOB_FIELDS = {
  ...CONTENT_FIELDS,
  printer: optional(text(63)).describe("The printer's id. Without it, the location's default printer"),
  copies: optional(integer(1, 10)),
  expiresIn: optional(integer(1, MAX_EXPIRY_SECONDS)).describe(
    "Seconds after which it is not printed. A day by default",
  ),
  onUncertain: optional(choice(["reprint", "hold"])).describe(
    "What follows when nobody knows whether it printed. The default is `reprint` for receipts and `hold` for raw jobs",
  ),
  reference: optional(text(200)).describe("Your own name for it, such as an order number, to search by"),
};

export const JobBody = z.strictObject(JOB_FIELDS).superRefine(oneContent);
export type JobBody = z.output<typeof JobBody>;
