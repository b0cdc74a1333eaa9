// Breaks one safeguard as its module loads, to show that the simulation notices. No file is changed.
import { registerHooks } from "node:module";

export const SABOTAGES = {
  /** A job's start is not synced before its first byte. */
  journal: { file: "agent/journal/journal.ts", sound: "printer, tear }, true)", broken: "printer, tear }, false)" },
  /** A finished write is taken for a finished job. */
  barrier: { file: "agent/driver/confirm.ts", sound: "answered() >= asked &&", broken: "true ||" },
  /** A second try goes out with nothing to mark it. */
  banner: { file: "worker/queue/notices.ts", sound: "if (job.attempts > 0)", broken: "if (false)" },
};

/** Call it before anything imports the module. */
export function sabotage(name: keyof typeof SABOTAGES): void {
  const { file, sound, broken } = SABOTAGES[name];
  registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      if (!url.endsWith(`/${file}`)) return loaded;
      const source = String(loaded.source);
      if (!source.includes(sound)) throw new Error(`${file} no longer holds "${sound}". Update the sabotage.`);
      return { ...loaded, source: source.replace(sound, broken) };
    },
  });
}
