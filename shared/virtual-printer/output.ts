import type { Profile } from "../escpos/profiles.ts";
import { joinBytes } from "../join-bytes.ts";
import type { Beep, Effect, Pulse } from "./effects.ts";
import { Paper, type Slip } from "./paper.ts";

const MAX_SKIPPED = 100;

/** All that can be seen of a printer's work. */
export class Output {
  readonly pulses: Pulse[] = [];
  readonly beeps: Beep[] = [];
  /** What it ignored or could not draw. */
  readonly skipped: string[] = [];
  /** How often `FS q` has written the flash. */
  flashWrites = 0;
  receivedCount = 0;
  #paper: Paper;
  #keep: number;
  #chunks: Uint8Array[] = [];
  #keptBytes = 0;

  constructor(profile: Profile, keep: number) {
    this.#paper = new Paper(profile, keep);
    this.#keep = keep;
  }

  get slips(): readonly Slip[] {
    return this.#paper.slips;
  }

  /** Every byte that it took, status requests included. */
  get received(): Uint8Array {
    return joinBytes(this.#chunks);
  }

  protected recordBytes(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    this.receivedCount += bytes.length;
    this.#keptBytes += bytes.length;
    while (this.#keptBytes > this.#keep * 1024) this.#keptBytes -= this.#chunks.shift()?.length ?? 0;
  }

  protected record(effect: Effect): void {
    if (effect.kind === "strip") this.#paper.print(effect.strip);
    else if (effect.kind === "cut") this.#paper.cut();
    else if (effect.kind === "flash") this.flashWrites++;
    else if (effect.kind === "pulse" && this.pulses.push(effect.pulse) > this.#keep) this.pulses.shift();
    else if (effect.kind === "beep" && this.beeps.push(effect.beep) > this.#keep) this.beeps.shift();
    else if (effect.kind === "note" && effect.note !== "foreign" && !this.skipped.includes(effect.text)) {
      if (this.skipped.push(effect.text) > MAX_SKIPPED) this.skipped.shift();
    }
  }
}
