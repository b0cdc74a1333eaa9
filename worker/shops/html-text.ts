import { decodeHTMLStrict } from "entities/decode";
import { text } from "./payload.ts";

// A tag starts with a letter, so "spice level <3" and "a < b" are text. No pattern scans past the next "<".
const LINE_BREAK = /<(?:br|\/p|\/div|\/li)\b[^<>]*>\r?\n?/gi;
const TAG = /<(?:\/?[a-z][a-z\d-]*(?:[\s/][^<>]*)?|!--[^<>]*)>/gi;

/** Plain text from WordPress's HTML. Tags go before entities are decoded, so that a typed `&lt;b&gt;` stays as `<b>`. */
export function htmlText(value: unknown): string | undefined {
  if (typeof value !== "string") return text(value);
  return text(decodeHTMLStrict(value.replace(LINE_BREAK, "\n").replace(TAG, "")));
}
