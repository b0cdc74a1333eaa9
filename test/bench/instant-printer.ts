// A printer that takes no time: it answers status requests, and notes when each job's first line arrives.
import { EventEmitter, once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

const REPLIES: Record<string, string> = { "\x10\x04": "\x12", "\x1dr": "\x00", "\x1da": "\x10\x00\x00\x00" };
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are ESC/POS commands
const NOTABLE = /(\x10\x04|\x1dr|\x1da)[\x01-\x0f]|Ticket (\d+)\./g;

export async function startInstantPrinter() {
  const arrivals = new EventEmitter();
  const tickets: number[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    let rest = "";
    socket.on("error", () => {});
    socket.setEncoding("latin1").on("data", (chunk: string) => {
      const [at, stream] = [performance.now(), rest + chunk];
      let [replies, end] = ["", 0];
      for (const { 0: match, 1: request, 2: ticket, index } of stream.matchAll(NOTABLE)) {
        end = index + match.length;
        if (request) replies += REPLIES[request];
        else arrivals.emit(String(ticket), at, tickets.push(Number(ticket)));
      }
      rest = stream.slice(Math.max(end, stream.length - 20));
      if (replies) socket.write(replies, "latin1");
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    /** The numbers of the tickets that have come, in order. */
    tickets,
    /** Call it before the ticket is posted. */
    arrival: async (ticket: number): Promise<number> =>
      (await once(arrivals, String(ticket), { signal: AbortSignal.timeout(60_000) }))[0],
    close: () => void server.close(),
  };
}
export type InstantPrinter = Awaited<ReturnType<typeof startInstantPrinter>>;
