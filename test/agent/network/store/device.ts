// One printer on the store's network, in a namespace of its own. Its parent asks what it got, or has it announce itself.
import multicastDns from "multicast-dns";
import { startPrinter } from "../../../../cli/printer-server.ts";

const SERVICE = "_pdl-datastream._tcp.local";

const { printer } = await startPrinter({ host: "0.0.0.0", port: 9100 });
process.send?.("listening");

process.on("disconnect", () => process.exit());
process.on("message", ({ label, ip, pdl }: Record<string, string>) => {
  if (!label)
    return process.send?.({ bytes: printer.receivedCount, slips: printer.slips.flatMap(({ lines }) => lines) });
  const name = `${label}.${SERVICE}`;
  const mdns = multicastDns().on("ready", () => process.send?.("announcing"));
  mdns.on("query", () =>
    mdns.respond({
      answers: [{ type: "PTR", name: SERVICE, data: name }],
      additionals: [
        { type: "SRV", name, data: { target: "printer.local", port: 9100 } },
        { type: "TXT", name, data: ["txtvers=1", `pdl=${pdl}`] },
        { type: "A", name: "printer.local", data: String(ip) },
      ],
    }),
  );
});
