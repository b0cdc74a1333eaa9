import type { JobView, LocationView } from "../../api/schemas.ts";
import { PRINTER_STATES } from "./states.ts";

export function jobName({ id, reference, order, kind }: JobView): string {
  if (reference) return order ? `Order ${reference}` : reference;
  return kind === "logo" ? "Logo upload" : `Job ${id.split("_")[1]}`;
}

/** A printer that was deleted keeps only its id. */
export function printerName({ printers }: LocationView, id: string): string {
  return printers.find((printer) => printer.id === id)?.name ?? id;
}

/** What a person should know about a job besides its state. */
export function jobRemark(job: JobView, location: LocationView): string | undefined {
  if (job.waitingFor) return `Held up: ${PRINTER_STATES[job.waitingFor].label.toLowerCase()}`;
  if (job.reprintedAs) return "Printed again as another job";
  if (job.error) return job.error.message;
  if (job.reprintOf) return "Reprint";
  if (job.possibleDuplicate) return "May have printed twice";
  return job.meantFor ? `In place of ${printerName(location, job.meantFor)}` : undefined;
}
