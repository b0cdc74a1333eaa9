// What the route declarations cannot say: the longer descriptions, and an example of each body.

export const INTRODUCTION = `Tillwire prints a shop's orders on the receipt printer in the store, and knows whether the paper came out.

Bodies are JSON in camelCase, and times are ISO 8601 in UTC. A list is \`{ data, next }\`: send \`next\` back as \`cursor\` until it is \`null\`. An error is an RFC 9457 problem with a stable \`code\`. Answers may gain fields.

The schemas show the plain form of each input. The relay also takes near misses, such as \`"2"\` for a number and \`null\` for a field that is left out.`;

export const PATH_PARAMETERS: Record<string, string> = {
  location: "The id that the location was created with, such as `main-street`",
  printer: "The name that the printer was given on its agent, such as `kitchen`",
  order: "The `id` that the order was sent with, URL-encoded",
};

const receipt = [
  { type: "text", text: "Café Müller", align: "center", bold: true, size: 2 },
  { type: "rule" },
  { type: "row", cells: [{ text: "2 x Crème brûlée" }, { text: "€13.00", align: "right" }] },
  { type: "qr", data: "https://example.com/o/1001" },
];

const order = {
  id: "1001",
  currency: "EUR",
  total: "13.00",
  items: [{ name: "Crème brûlée", quantity: 2, unitPrice: "6.50", options: ["no sugar"], category: "dessert" }],
  customer: { name: "Alex Example" },
  fulfillment: { type: "pickup", at: "2026-12-21T17:30:00Z" },
  note: "Ring twice",
};

/** By `shortName`. */
export const NOTES: Record<string, { description?: string; example?: object }> = {
  "POST /v1/locations": {
    description: "A location is one store, with its own printers, agents and queue.",
    example: { id: "main-street", name: "Main Street", timezone: "Europe/Berlin", locale: "de-DE" },
  },
  "PATCH L": { example: { name: "Main Street Café" } },
  "POST L/jobs": {
    description:
      "Give either `receipt` or `raw`. A 201 means that the job is stored and will end in a final state, not that it " +
      "has printed: use `wait`, read the job later, or have a webhook tell you.",
    example: { receipt, printer: "kitchen", reference: "A-1001" },
  },
  "GET L/jobs/:job": {
    description:
      "`printed` means that the printer confirmed it. `sent` means that every byte went to a printer that cannot " +
      "answer. `uncertain` means that the link died in mid-job; a late result can still correct it.",
  },
  "POST L/jobs/:job/reprint": { description: "A reprint never opens the drawer.", example: { printer: "kitchen" } },
  "POST L/jobs/:job/settle": { example: { printed: true } },
  "POST L/orders": {
    description:
      "The location's routes decide which tickets print where. They are stored all together or not at all. An `id` " +
      "that came before prints nothing more, and gives 200 and the same jobs.",
    example: order,
  },
  "POST /v1/preview": { example: { receipt, profile: "code-soft-58" } },
  "POST L/preview": { example: { receipt, printer: "kitchen" } },
  "PATCH L/printers/:printer": { example: { name: "Kitchen", fallback: "bar", fallbackAfter: 120 } },
  "PATCH L/templates": { example: { header: "1 Main Street", qrLink: "https://example.com/o/{id}" } },
  "POST L/templates/preview": { example: { template: "kitchen", order } },
  "PUT L/routes": {
    example: {
      routes: [
        { template: "receipt" },
        { template: "kitchen", printer: "bar", items: { categories: ["drinks"] } },
        { template: "kitchen", printer: "kitchen", otherItems: true },
      ],
    },
  },
  "POST L/shops": { description: "Paste the answer's `url` into the shop.", example: { platform: "woocommerce" } },
  "PATCH L/shops/:shop": { example: { maxAgeHours: 24 } },
  "POST /v1/pair": { description: "The agent calls this by itself.", example: { code: "7K2M-9QXD", name: "Till" } },
  "POST /v1/keys": {
    description: "A key that is limited to some locations can only make keys for those.",
    example: { name: "Web shop", role: "print", locations: ["main-street"] },
  },
  "DELETE /v1/keys/:key": { description: "It stops working within 10 seconds." },
  "POST /v1/webhooks": {
    description:
      "Events from now on are posted to `url`, signed with `secret`. Private and loopback addresses are refused " +
      "unless the operator allows them.",
    example: { url: "https://shop.example.com/tillwire", events: ["job.*", "printer.paper_out"] },
  },
};
