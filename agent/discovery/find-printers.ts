import { formatAddress } from "../address.ts";
import { listeningOn } from "../network/knock.ts";
import { usbPrinters } from "../system/usb-printers.ts";
import { systemSpooler } from "../transports/open.ts";
import { type Announced, announcedPrinters } from "./mdns.ts";
import { serialPorts } from "./serial-ports.ts";

export interface Found {
  address: string;
  label: string;
  /** What staff should know before they pick it. */
  caution?: string;
}

export interface Search {
  /** The hosts to knock on. */
  hosts: string[];
  mdns: boolean;
}

const PORTS = { tcp: 9100, tls: 9143 };
const NO_PAPER = /PDF|XPS|OneNote|Fax/i;

/** Lists what might be a receipt printer, likeliest first. No byte is sent to any of them. */
export async function findPrinters({ hosts, mdns }: Search): Promise<Found[]> {
  const [announced, plain, ports, queues] = await Promise.all([
    mdns ? announcedPrinters() : [],
    listeningOn(PORTS.tcp, hosts),
    serialPorts(),
    systemSpooler.queues(),
  ]);
  // A printer that takes TLS still listens on the plain port, though it may discard what comes there.
  const secure = await listeningOn(PORTS.tls, plain);
  const silent = plain.filter((host) => !announced.some((printer) => printer.host === host));
  const onNetwork: Announced[] = [
    ...announced,
    ...silent.map((host) => ({ name: "Network printer", host, port: PORTS.tcp, office: false })),
  ];
  const network = ({ name, host, port, office }: Announced): Found => ({
    address: formatAddress(
      secure.includes(host) ? { kind: "tls", host, port: PORTS.tls } : { kind: "tcp", host, port },
    ),
    label: `${printable(name)} at ${host}`,
    caution: office ? "looks like an office printer" : undefined,
  });
  return [
    ...usbPrinters().map(({ path, model }) => ({
      address: formatAddress({ kind: "file", path }),
      label: `${printable(model) || "Printer"} on a USB cable`,
    })),
    ...onNetwork.filter(({ office }) => !office).map(network),
    ...queues
      .filter((queue) => !NO_PAPER.test(queue))
      .map((queue) => ({
        address: formatAddress({ kind: "spooler", queue }),
        label: `"${printable(queue)}" in this computer's printer settings`,
        caution: "cannot report when it is out of paper",
      })),
    ...ports.map((path) => ({ address: `serial://${path}`, label: `Serial cable ${path.split("/").at(-1)}` })),
    ...onNetwork.filter(({ office }) => office).map(network),
  ];
}

/** Any device can announce any name, and a terminal obeys control characters. */
function printable(name: string): string {
  return name.replace(/\p{C}/gu, "").slice(0, 60);
}
