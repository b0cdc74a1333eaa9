// `command` blocks can begin a macro or page mode. Left open, either would swallow the cut and the agent's status request.
import { type Refusal, refuse } from "../refusal.ts";
import type { Strip } from "./strip.ts";

const MODES = {
  macro: { name: "a macro definition", end: "a second GS :" },
  page: { name: "page mode", end: "FF or ESC S" },
};

export class OpenModes {
  /** The block that began each. */
  readonly #begun = new Map<keyof typeof MODES, number>();

  /** Takes one block's strips, and refuses them if a printer would not carry them out in the present mode. */
  follow(strips: Strip[], block: number): Refusal | undefined {
    for (const strip of strips) {
      if (strip.kind === "line") continue;
      const name = strip.kind === "command" ? strip.mnemonic : strip.kind;
      for (const mode of this.#begun.keys()) {
        const barred = ["raster", "page", "cut", "pulse", "GS v 0", mode === "macro" ? "GS ^" : "GS V"];
        if (!barred.includes(name)) continue;
        const what = name === "raster" ? "An image, or text that must be drawn," : "This block";
        return refuse("", `${what} cannot stand inside ${MODES[mode].name}. End that first with ${MODES[mode].end}.`);
      }
      if (name === "GS :" && !this.#begun.delete("macro")) this.#begun.set("macro", block);
      else if (name === "ESC L") this.#begun.set("page", block);
      else if (name === "FF" || name === "ESC S") this.#begun.delete("page");
    }
    return undefined;
  }

  unclosed(path: string): Refusal | undefined {
    for (const [mode, block] of this.#begun) {
      return refuse(
        `${path}[${block}]`,
        `This begins ${MODES[mode].name}, which must be ended with ${MODES[mode].end}.`,
      );
    }
    return undefined;
  }
}
