// One printer on the store's network, in a namespace of its own. It tells its parent all that it is sent.
import { createServer } from "node:net";
import multicastDns from "multicast-dns";

const SERVICE = "_pdl-datastream._tcp.local";

createServer((socket) => socket.on("error", () => {}).on("data", (bytes) => process.send?.(String(bytes)))).listen(
  9100,
  () => process.send?.(""),
);

process.on("disconnect", () => process.exit());
process.on("message", ({ label, ip, pdl }: Record<string, string>) => {
  const name = `${label}.${SERVICE}`;
  const mdns = multicastDns().on("ready", () => process.send?.(""));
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
