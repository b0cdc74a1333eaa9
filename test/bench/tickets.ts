const DISHES = [
  "Crème brûlée",
  "Käsespätzle",
  "Jalapeño poppers",
  "Soup of the day",
  "Café au lait",
  "Smørrebrød",
  "Tea",
];

/** A job body of 20 lines, which differs with its number. */
export function ticketBody(number: number): string {
  const row = (name: string, cents: number) => ({
    type: "row",
    cells: [{ text: name }, { text: `€${(cents / 100).toFixed(2)}`, align: "right" }],
  });
  const items = Array.from({ length: 14 }, (_, line) => {
    const mix = number * 31 + line * 17;
    return row(`${(mix % 4) + 1} x ${DISHES[mix % DISHES.length]}`, 250 + (mix % 2000));
  });
  return JSON.stringify({
    receipt: [
      `Ticket ${number}.`,
      { type: "text", text: "Café Müller", align: "center", bold: true, size: 2 },
      { type: "rule" },
      ...items,
      { type: "rule" },
      row("Total", 5000 + (number % 9000)),
      { type: "text", text: "Thank you", align: "center" },
    ],
  });
}
