import { setTimeout as sleep } from "node:timers/promises";
import multicastDns from "multicast-dns";

/** Raw printing, as on port 9100. */
const SERVICE = "_pdl-datastream._tcp.local";
const ROUNDS = 3;
const ROUND_MS = 600;

export interface Announced {
  name: string;
  host: string;
  port: number;
  /** It reads PostScript, PCL or PDF, and so is no receipt printer. */
  office: boolean;
}

/** Asks the local network which printers announce themselves. Gives none where multicast does not work. */
export async function announcedPrinters(): Promise<Announced[]> {
  const services = new Map<string, { host: string; port: number }>();
  const instances = new Set<string>();
  const offices = new Set<string>();
  const mdns = multicastDns();
  mdns.on("error", () => {});
  mdns.on("response", ({ answers = [], additionals = [] }, sender) => {
    for (const record of [...answers, ...additionals]) {
      if (record.type === "PTR" && record.name === SERVICE) instances.add(record.data);
      if (!record.name.endsWith(`.${SERVICE}`)) continue;
      if (record.type === "TXT" && /pdl=.*(postscript|pcl|pdf|urf)/i.test(String(record.data)))
        offices.add(record.name);
      if (record.type !== "SRV") continue;
      const address = [...answers, ...additionals].find(
        ({ type, name }) => type === "A" && name === record.data.target,
      );
      services.set(record.name, {
        host: address?.type === "A" ? address.data : sender.address,
        port: record.data.port,
      });
    }
  });
  for (let round = 0; round < ROUNDS; round++) {
    const unplaced = [...instances].filter((name) => !services.has(name)).slice(0, 20);
    mdns.query([{ name: SERVICE, type: "PTR" }, ...unplaced.map((name) => ({ name, type: "SRV" as const }))]);
    await sleep(ROUND_MS);
  }
  mdns.destroy();
  return [...services].map(([name, place]) => ({
    name: name.slice(0, -SERVICE.length - 1),
    office: offices.has(name),
    ...place,
  }));
}
