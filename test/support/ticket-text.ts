import type { Block } from "../../shared/receipt/schema.ts";

/** The words of a template's blocks on wide paper, a block to a line, with every kind of space as one space. */
export function ticketText(blocks: Block[]): string {
  const lines = blocks.flatMap((block) => {
    if (typeof block === "string") return block;
    if (block.only === "narrow") return [];
    if (block.type === "row") return block.cells.map((cell) => (typeof cell === "string" ? cell : cell.text)).join(" ");
    return block.type === "text" ? String(block.text) : [];
  });
  return lines.join("\n").replace(/[^\S\n]+/g, " ");
}
