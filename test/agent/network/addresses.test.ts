import { expect, test } from "vitest";
import { readNeighbours } from "../../../agent/network/neighbours.ts";
import { hostsIn } from "../../../agent/network/subnet.ts";

test("a range gives its hosts, without the network and broadcast addresses", () => {
  expect(hostsIn("192.168.1.77/30")).toEqual(["192.168.1.77", "192.168.1.78"]);
  expect(hostsIn("192.168.1.77")).toEqual(["192.168.1.77"]);
  expect(hostsIn("10.0.7.1/22")).toHaveLength(1022);
});

test.each(["10.0.0.0/8", "10.0.0.0/16", "10.0.0.0/33", "10.0.0/24", "printer", ""])("%j is no range", (range) => {
  expect(hostsIn(range)).toBeUndefined();
});

const TABLES = {
  Linux: `IP address       HW type     Flags       HW address            Mask     Device
192.168.1.50     0x1         0x2         00:26:ab:0c:5e:01     *        eth0
192.168.1.51     0x1         0x0         00:26:ab:0c:5e:02     *        eth0`,
  macOS: `? (192.168.1.50) at 0:26:ab:c:5e:1 on en0 ifscope [ethernet]
? (192.168.1.51) at (incomplete) on en0 ifscope [ethernet]`,
  Windows: `Schnittstelle: 192.168.1.7 --- 0xb\r
  192.168.1.50          00-26-AB-0c-5e-01     dynamisch\r
  192.168.1.255         ff-ff-ff-ff-ff-ff     statisch\r`,
};

test.each(Object.entries(TABLES))("the neighbour table of %s gives the hosts that answered", (_, table) => {
  expect([...readNeighbours(table)]).toEqual([["192.168.1.50", "00:26:ab:0c:5e:01"]]);
});
