import type { Disk } from "../../agent/journal/disk.ts";

/** A disk that keeps through a power cut only what was synced. */
export class SimulatedDisk implements Disk {
  text: string | undefined;
  full = false;
  syncs = 0;
  #syncedLength = 0;

  read(): string | undefined {
    return this.text;
  }

  replace(text: string): void {
    if (this.full) throw noSpace();
    this.text = text;
    this.#syncedLength = text.length;
  }

  append(text: string, sync: boolean): void {
    this.text += this.full ? text.slice(0, text.length / 2) : text;
    if (this.full) throw noSpace();
    if (!sync) return;
    this.syncs++;
    this.#syncedLength = this.text?.length ?? 0;
  }

  /** `kept` is the share of the unsynced text that reached the disk anyway. */
  losePower(kept: number): void {
    this.text = this.text?.slice(0, this.#syncedLength + Math.floor((this.text.length - this.#syncedLength) * kept));
    this.#syncedLength = this.text?.length ?? 0;
  }
}

const noSpace = () => Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
