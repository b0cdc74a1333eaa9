import { closeSync, existsSync, fdatasyncSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../durable-file.ts";

/** Where the journal is kept. Writes throw when they fail. */
export interface Disk {
  /** Nothing if there has never been a journal, and no text if there was one and it is gone. */
  read(): string | undefined;
  /** All or nothing, and durable on return. It comes before any `append`, and again after one has failed. */
  replace(text: string): void;
  /** Survives the end of the process. Only with `sync` does it survive a power cut. */
  append(text: string, sync: boolean): void;
}

export function fileDisk(folder: string): Disk & { close(): void } {
  const path = join(folder, "journal");
  // Tells a lost journal from a first start.
  const witness = join(folder, "journal.begun");
  let file: number | undefined;
  const close = () => {
    const open = file;
    file = undefined;
    if (open !== undefined) closeSync(open);
  };
  return {
    read() {
      try {
        return readFileSync(path, "utf8");
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === "ENOENT" && !existsSync(witness) ? undefined : "";
      }
    },
    replace(text) {
      // Windows cannot rename over an open file.
      close();
      replaceFile(path, text);
      if (!existsSync(witness)) writeFileSync(witness, "", { mode: 0o600 });
    },
    append(text, sync) {
      file ??= openSync(path, "a", 0o600);
      writeFileSync(file, text);
      if (sync) fdatasyncSync(file);
    },
    close,
  };
}
