import * as z from "zod";
import { choice, text, tidied } from "../../shared/input/fields.ts";
import { LABEL_NAMES, LANGUAGES } from "./labels.ts";

const LabelName = z.enum(LABEL_NAMES);

const QrLink = tidied(
  (value) => (typeof value === "string" ? value.trim() || null : value),
  text(300)
    .refine((link) => /^https?:\/\/\S+$/i.test(link), "Expected a link that starts with https://")
    .refine((link) => !/\{(?!(id|number)\})/.test(link), "The only placeholders are {id} and {number}")
    .nullable(),
);

export const TemplateSettings = z.strictObject({
  title: text(100).nullable().describe("The large first line; `null` for the location's name"),
  header: text(1000).nullable().describe("Under the title, such as the address and tax number"),
  footer: text(1000).nullable().describe("`null` for a thank-you"),
  qrLink: QrLink.describe("Printed as a QR code on receipts. `{id}` and `{number}` stand for the order's"),
  qrCaption: text(200).nullable(),
  language: choice(LANGUAGES).nullable().describe("Of the labels; `null` follows the location's locale"),
  labels: z.partialRecord(LabelName, text(200)).describe("Your own words in place of the language's"),
});
export type TemplateSettings = z.infer<typeof TemplateSettings>;

export const DEFAULT_SETTINGS: TemplateSettings = {
  title: null,
  header: null,
  footer: null,
  qrLink: null,
  qrCaption: null,
  language: null,
  labels: {},
};

export const TemplateChanges = TemplateSettings.extend({
  labels: z.partialRecord(LabelName, text(200).nullable()).nullable().describe("`null` restores one label, or all"),
}).partial();
export type TemplateChanges = z.infer<typeof TemplateChanges>;

export function changeSettings(settings: TemplateSettings, changes: TemplateChanges): TemplateSettings {
  const labels = Object.entries(changes.labels === null ? {} : { ...settings.labels, ...changes.labels });
  return { ...settings, ...changes, labels: Object.fromEntries(labels.filter(([, label]) => label?.trim())) };
}
