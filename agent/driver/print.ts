import type { Delivery } from "../../shared/protocol.ts";
import { awaitRunning, broken, confirm, type Ending, type Watch } from "./confirm.ts";
import { cutIntoPieces, type Handling } from "./job-bytes.ts";
import type { Line } from "./line.ts";
import { AUTOMATIC_STATUS_ON, BARRIER, ENABLE_PRINTER, echoRequest } from "./requests.ts";

export interface Plan extends Watch {
  /** The printer answers `GS r`. */
  confirms: boolean;
  /**
   * Ask for a reply after each piece too. A serial line stays up through a power cycle, so a job could lose its
   * middle and still have its end answered.
   */
  checkpoints: boolean;
  pulses: Handling["pulses"];
  /** The id for `GS ( H`, and whether the printer has echoed one before and so must again. */
  echo?: { id: string; expected: boolean };
}

/** Writes every copy of a job to a ready printer, and finds out as much as it can about how that ended. */
export async function print(line: Line, delivery: Delivery, plan: Plan): Promise<Ending> {
  const { copies, ownReplies } = delivery;
  const watched = plan.polls || plan.confirms;
  const before = line.replies;
  const further = copies > 1 ? cutIntoPieces(delivery, { pulses: "left out", watched }) : [];
  const copyPieces = [cutIntoPieces(delivery, { pulses: plan.pulses, watched }), ...Array(copies - 1).fill(further)];
  // The job's own `ESC @` may turn automatic status off, so it is turned on before each copy and after the last.
  const opening = watched ? [ENABLE_PRINTER, AUTOMATIC_STATUS_ON] : [];
  const closing = watched ? [AUTOMATIC_STATUS_ON] : [];
  if (plan.confirms) closing.push(BARRIER, plan.echo ? echoRequest(plan.echo.id) : []);
  if (watched && line.automatic === "off") line.automatic = "asked";

  let paced = plan.polls && ownReplies.realtime === 0;
  const checkpoint = plan.checkpoints ? [BARRIER] : [];
  line.realtimeOwed += ownReplies.realtime * copies;
  for (const [copy, pieces] of copyPieces.entries()) {
    for (const [index, piece] of pieces.entries()) {
      const isLast = copy === copies - 1 && index === pieces.length - 1;
      if (!(await line.write(...(index === 0 ? opening : []), ...piece, ...(isLast ? closing : checkpoint))))
        return broken(line);
      // A printer with no automatic status shows a fault only when asked. One that holds the question back gets the rest.
      if (paced && !isLast && line.automatic !== "heard") paced = await awaitRunning(line, plan, 0);
    }
  }

  if (plan.confirms) {
    return confirm(line, plan, {
      before,
      asked: ownReplies.queued * copies + (plan.checkpoints ? copyPieces.flat(1).length : 1),
      echo: plan.echo?.expected ? plan.echo.id : undefined,
      paperMm: delivery.paperMm * copies,
      bytes: delivery.bytes.length * copies,
    });
  }
  const handedOver = plan.polls ? await awaitRunning(line, plan) : await line.end();
  return handedOver
    ? { outcome: "sent" }
    : { outcome: "uncertain", detail: "The printer may not have got the whole job." };
}
