import { type PrinterSettings, readSettings } from "../settings.ts";

export type Marks = Partial<Pick<PrinterSettings, "address" | "certificate" | "mac" | "usb">>;

/** Saves what a transport has learned about its printer. */
export type Remember = (marks: Marks) => void;

/** What tells one printer from any other, learned at first use. */
export interface Identity {
  read(): Marks;
  learn: Remember;
  /** The marks of this agent's other printers. */
  others(): Marks[];
}

export function identityOf(printer: PrinterSettings, remember: Remember, folder: string): Identity {
  let marks: Marks = printer;
  let others: Marks[] = [];
  return {
    read: () => marks,
    learn(learned) {
      marks = { ...marks, ...learned };
      remember(learned);
    },
    others() {
      try {
        others = readSettings(folder).printers.filter(({ id }) => id !== printer.id);
      } catch {
        // Someone is editing the file by hand. The last reading will do.
      }
      return others;
    },
  };
}
