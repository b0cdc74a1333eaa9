// From an order to jobs that are ready for the queue.
import type { Block } from "../../shared/receipt/schema.ts";
import { type JobRequest, obstacle, type PreparedJob, prepare } from "../queue/intake.ts";
import type { Ledger } from "../queue/ledger.ts";
import { LOGO } from "../queue/logo.ts";
import { defaultPrinter } from "../queue/printers.ts";
import type { Printer } from "../queue/records.ts";
import { randomText } from "../secrets.ts";
import type { Setting } from "../storage/settings.ts";
import { splitTicket } from "./long-tickets.ts";
import type { Order } from "./order.ts";
import type { OrderContent, OrderRecord } from "./order-table.ts";
import { type Route, routeOrder, type Ticket } from "./routing.ts";
import { DEFAULT_SETTINGS, type TemplateSettings } from "./template-settings.ts";
import { HouseStyle } from "./templates/house-style.ts";
import { incompleteNotice, repeatNotice } from "./templates/notices.ts";
import { renderTicket } from "./templates/render.ts";

export const ROUTES: Setting<Route[]> = { id: "routes", initial: [] };
export const TEMPLATES: Setting<TemplateSettings> = { id: "templates", initial: DEFAULT_SETTINGS };

/** Jobs that an order may have beyond one for each ticket. It bounds the paper, and the time that a shop waits. */
const SPARE_JOBS = 8;

const styles = new WeakMap<object, HouseStyle>();

export function houseStyle(
  { details, settings }: Ledger,
  templates: TemplateSettings = settings.get(TEMPLATES),
): HouseStyle {
  const hasLogo = settings.get(LOGO) !== null;
  const known = styles.get(details);
  if (known?.settings === templates && known.hasLogo === hasLogo) return known;
  const style = new HouseStyle({ ...details, hasLogo }, templates);
  styles.set(details, style);
  return style;
}

export function jobRequest({ id, number }: OrderRecord, receipt: Block[]): JobRequest {
  return { document: { kind: "receipt", receipt }, nonce: randomText(12), order: id, reference: number };
}

export function missingPrinterWarning(printer: string): string {
  return `There is no printer "${printer}", so the default printer stands in for it.`;
}

function printerFor(ledger: Ledger, ticket: Ticket): Printer | undefined {
  return ledger.printers.get(ticket.printer) ?? defaultPrinter(ledger);
}

/** A printer of the order's whose queue has no room for its tickets. */
export function fullPrinter(ledger: Ledger, order: Order): string | undefined {
  const ids = routeOrder(order, ledger.settings.get(ROUTES)).flatMap((ticket) => printerFor(ledger, ticket)?.id ?? []);
  return ids.find((id) => obstacle(ledger, id, ids.filter((other) => other === id).length));
}

/** Gives nothing while the location has no printer. */
export async function prepareTickets(
  ledger: Ledger,
  record: OrderRecord,
  content: OrderContent,
): Promise<PreparedJob[] | undefined> {
  const jobs: PreparedJob[] = [];
  for (const [index, ticket] of routeOrder(content.order, ledger.settings.get(ROUTES)).entries()) {
    const printer = printerFor(ledger, ticket);
    if (!printer) return undefined;
    const maxJobs = index + 1 + SPARE_JOBS - jobs.length;
    jobs.push(...(await prepareTicket(ledger, printer, ticket, { ...content, record, maxJobs })));
  }
  return jobs;
}

async function prepareTicket(
  ledger: Ledger,
  printer: Printer,
  ticket: Ticket,
  { order, incomplete, mayRepeat, record, maxJobs }: OrderContent & { record: OrderRecord; maxJobs: number },
): Promise<PreparedJob[]> {
  const style = houseStyle(ledger);
  const now = new Date(ledger.host.now()).toISOString();
  const prepareJob = (blocks: Block[], whole: boolean) => {
    const warnings = [
      ...(ticket.printer && ticket.printer !== printer.id ? [missingPrinterWarning(ticket.printer)] : []),
      ...(whole ? [] : ["The order is too long to print in full, and its ticket says so."]),
    ];
    const request = jobRequest(record, [
      ...(mayRepeat ? repeatNotice(style) : []),
      ...blocks,
      ...(whole ? [] : incompleteNotice(record.number, style)),
    ]);
    const { receivedAt } = record;
    return prepare(ledger, printer, {
      ...request,
      copies: ticket.copies,
      receivedAt,
      warnings,
      repeatsPaper: mayRepeat,
    });
  };

  const { parts, abridged } = splitTicket(ticket);
  const whole = !incomplete && !abridged && parts.length <= maxJobs;
  const jobs: PreparedJob[] = [];
  for (const items of parts.slice(0, maxJobs)) {
    const job = await prepareJob(renderTicket(order, { ...ticket, items }, style, now), whole);
    if (!job.ok) {
      const notice = await prepareJob([], false);
      if (!notice.ok) throw new Error("The notice for an overlong order cannot be encoded");
      return [...jobs, notice];
    }
    jobs.push(job);
  }
  return jobs;
}
