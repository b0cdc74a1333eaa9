// The routes behind the demo's panel: the virtual printers' paper, and their faults.
import type { Slip } from "../../shared/virtual-printer/paper.ts";
import { previewSlip } from "../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../assets.ts";
import type { PrinterServer } from "../printer-server.ts";
import type { Client } from "./client.ts";
import type { Fault, PanelPrinter } from "./panel-state.ts";
import { nextOrder } from "./plans.ts";
import type { DemoStore } from "./store.ts";

export interface Reply {
  type: string;
  body: string | Uint8Array;
}

const SLIPS_SHOWN = 6;

const FAULTS: Record<Fault, (server: PrinterServer, on: boolean) => unknown> = {
  paper: ({ printer }, on) => printer.setPaper(on ? "out" : "ok"),
  cover: ({ printer }, on) => printer.setCover(on),
  cutter: ({ printer }, on) => printer.setError(on ? "cutter" : undefined),
  plug(server, on) {
    server.printer.setPower(!on);
    return on ? server.unplug() : server.plugIn();
  },
};

const numbers = new WeakMap<Slip, number>();
let lastNumber = 0;

function numberOf(slip: Slip): number {
  if (!numbers.has(slip)) numbers.set(slip, ++lastNumber);
  return numbers.get(slip) as number;
}

function stateOf({ plan, printers }: DemoStore): PanelPrinter[] {
  return [...printers].map(([id, { printer, plugged }], index) => {
    const path = `${plan.id}/${id}`;
    const { paper, coverOpen, error } = printer.condition;
    return {
      path,
      store: plan.id,
      label: `${plan.name}: ${plan.printers[index]?.name}`,
      faults: {
        paper: paper === "out",
        cover: coverOpen,
        cutter: error === "cutter",
        plug: !plugged || !printer.powered,
      },
      paperLow: paper === "low",
      hot: error === "overheated",
      slips: printer.slips.slice(-SLIPS_SHOWN).map((slip) => ({
        number: numberOf(slip),
        picture: `/demo/${path}/${numberOf(slip)}.png?length=${slip.strips.length + Number(slip.cut)}`,
        text: slip.lines.join("\n"),
      })),
    };
  });
}

/** Gives nothing for a route that does not exist. */
export async function control(
  method: string,
  path: string,
  stores: DemoStore[],
  api: Client,
): Promise<Reply | undefined> {
  const [, , storeId, printerId = "", subject = ""] = path.split("/");
  const store = stores.find(({ plan }) => plan.id === storeId);
  const server = store?.printers.get(printerId);
  if (server && method === "GET") {
    const { slips, profile } = server.printer;
    const slip = slips.find((slip) => `${numberOf(slip)}.png` === subject);
    return slip && { type: "image/png", body: await previewSlip(slip, { profile, loadAsset }) };
  }
  if (server && Object.hasOwn(FAULTS, subject) && (method === "PUT" || method === "DELETE")) {
    await FAULTS[subject as Fault](server, method === "PUT");
  } else if (store && printerId === "orders" && method === "POST") {
    await api("POST", `/v1/locations/${store.plan.id}/orders`, nextOrder(store.plan.menu));
  } else if (path !== "/demo/printers") return undefined;
  return { type: "application/json", body: JSON.stringify(stores.flatMap(stateOf)) };
}
