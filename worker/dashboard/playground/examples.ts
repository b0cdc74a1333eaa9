import type { BlockInput } from "../../../shared/receipt/schema.ts";

const priced = (name: string, price: string): BlockInput => ({
  type: "row",
  cells: [name, { text: price, align: "right" }],
});

const RECEIPTS: Record<string, BlockInput[]> = {
  "A café's receipt": [
    { type: "text", text: "Café Müller", align: "center", bold: true, size: 2 },
    { type: "text", text: "Open every day from 8", align: "center" },
    { type: "rule" },
    priced("2 x Crème brûlée", "€13.00"),
    priced("1 x Flat white", "€3.80"),
    { type: "rule" },
    { type: "row", bold: true, cells: ["Total", { text: "€16.80", align: "right" }] },
    { type: "feed" },
    { type: "qr", data: "https://example.com/o/1001" },
    { type: "text", text: "Thank you!", align: "center" },
  ],
  "A kitchen ticket": [
    { type: "text", text: "TABLE 7", align: "center", size: 3, bar: true },
    { type: "feed" },
    { type: "text", text: "2 x Margherita", size: 2 },
    { type: "text", text: "no basil", indent: 4, bold: true },
    { type: "text", text: "1 x Green salad", size: 2 },
    { type: "rule", style: "dashed" },
    { type: "barcode", data: "A-1001" },
  ],
  "Many languages": [
    "Thank you",
    "Ευχαριστούμε",
    "Спасибо",
    "ありがとうございます",
    "감사합니다",
    "ขอบคุณ",
    "شكرًا لكم",
    "धन्यवाद",
  ],
};

const LINE = 72;

/** JSON as people write it: on one line where that fits. */
function spell(value: unknown, indent = ""): string {
  const flat = JSON.stringify(value, null, 1).replace(/\n */g, " ");
  if (typeof value !== "object" || value === null || indent.length + flat.length <= LINE) return flat;
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value).map(([key, item]) => inner + (isList ? "" : `"${key}": `) + spell(item, inner));
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

export const EXAMPLES: [text: string, name: string][] = Object.entries(RECEIPTS).map(([name, receipt]) => [
  spell({ receipt }),
  name,
]);
