// What the driver relies on, asked of every transport. A pseudo-terminal stands in for USB and serial devices.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { describe, expect, onTestFinished, type TestContext, test } from "vitest";
import { transportFor } from "../../../agent/transports/open.ts";
import type { Transport } from "../../../agent/transports/transport.ts";
import { DEAF, farEnd } from "../../support/far-end.ts";
import { makeCertificate, needs, plugDevice, startCups, testFolder } from "../../support/system-tools.ts";

type Rig = Awaited<ReturnType<typeof farEnd>> & { address: string /** More than all buffers hold. */; flood: number };

async function deviceRig(context: TestContext, address: (path: string) => string): Promise<Rig> {
  needs(context, "socat");
  const folder = testFolder();
  const [path, socket] = [join(folder, "device"), join(folder, "socket")];
  const far = await farEnd({ path: socket });
  let unplug = async () => {};
  const plug = async () => {
    await expect.poll(far.connections).toBe(0);
    unplug = await plugDevice(path, `UNIX-CONNECT:${socket}`);
    await expect.poll(far.connections).toBe(1);
  };
  await plug();
  return { ...far, plug, unplug: () => unplug(), address: address(path), flood: 1_000_000 };
}

const RIGS: Record<string, (context: TestContext) => Promise<Rig>> = {
  async tcp() {
    const far = await farEnd();
    return { ...far, address: `tcp://127.0.0.1:${far.port}`, flood: 32_000_000 };
  },
  async tls(context) {
    needs(context, "openssl");
    const far = await farEnd(undefined, makeCertificate());
    return { ...far, address: `tls://127.0.0.1:${far.port}`, flood: 32_000_000 };
  },
  usb: (context) => deviceRig(context, (path) => `file://${path}`),
  serial: (context) => deviceRig(context, (path) => `serial://${path}?baud=19200`),
  async spooler(context) {
    needs(context, "cupsd", "lp");
    const far = await farEnd();
    const { admin } = await startCups("Till", far.port);
    const run = (program: string) => async () => void admin(program, "Till");
    return { ...far, address: "spooler://Till", flood: 0, unplug: run("cupsdisable"), plug: run("cupsenable") };
  },
};

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

async function open(transport: Transport) {
  const heard = { bytes: [] as number[], losses: [] as string[] };
  const opened = await transport.open({
    onData: (bytes) => heard.bytes.push(...bytes),
    onLost: (cause) => heard.losses.push(cause),
  });
  if (!opened.ok) throw new Error(opened.detail);
  onTestFinished(() => opened.connection.destroy());
  return { connection: opened.connection, heard };
}

describe.each(Object.entries(RIGS))("%s", (kind, makeRig) => {
  async function start(context: TestContext) {
    const rig = await makeRig(context);
    const printer = { id: "till", name: "Till", address: rig.address, addedAt: 0 };
    return { rig, transport: transportFor(printer, () => {}, testFolder()) };
  }

  test("every byte arrives unchanged and in order, and opening sends none", async (context) => {
    const { rig, transport } = await start(context);
    expect(transport.twoWay).toBe(kind !== "spooler");
    expect(await (await open(transport)).connection.end()).toBe(true);
    const { connection, heard } = await open(transport);
    const job = [EVERY_BYTE, randomBytes(100_000), EVERY_BYTE];
    for (const part of job) expect(await connection.write(part)).toBe(true);
    expect(await connection.end()).toBe(true);
    await expect.poll(() => rig.received().length).toBe(100_512);
    expect(rig.received().equals(Buffer.concat(job))).toBe(true);
    expect(heard.losses).toEqual([]);
  });

  test("a link that was dropped takes no more", async (context) => {
    const { connection, heard } = await open((await start(context)).transport);
    connection.destroy();
    expect(await connection.write(EVERY_BYTE)).toBe(false);
    expect(await connection.end()).toBe(false);
    expect(heard.losses).toEqual([]);
  });

  test("an unplugged printer is explained, and prints again once it is back", async (context) => {
    const { rig, transport } = await start(context);
    await (await open(transport)).connection.end();
    await rig.unplug();
    expect(await transport.open(DEAF)).toMatchObject({ ok: false, detail: expect.stringMatching(/\w+ \w+.*\.$/) });
    await rig.plug();
    const { connection } = await open(transport);
    await connection.write(EVERY_BYTE);
    await connection.end();
    await expect.poll(rig.received).toEqual(EVERY_BYTE);
  });

  if (kind === "spooler") return;

  describe("both ways", () => {
    async function stalled(context: TestContext) {
      const { rig, transport } = await start(context);
      const { connection, heard } = await open(transport);
      await expect.poll(rig.connections).toBe(1);
      rig.stall(true);
      return { rig, transport, connection, heard, written: connection.write(new Uint8Array(rig.flood)) };
    }

    test("status comes back while a write waits for paper, and the write then finishes", async (context) => {
      const { rig, heard, written } = await stalled(context);
      rig.reply(EVERY_BYTE);
      await expect.poll(() => heard.bytes).toEqual([...EVERY_BYTE]);
      expect(await Promise.race([written, "waiting"])).toBe("waiting");
      rig.stall(false);
      expect(await written).toBe(true);
      await expect.poll(() => rig.received().length).toBe(rig.flood);
    });

    test("dropping the link ends a waiting write, and frees the printer", async (context) => {
      const { transport, connection, heard, written } = await stalled(context);
      connection.destroy();
      expect(await written).toBe(false);
      await expect.poll(() => open(transport)).toBeDefined();
      expect(heard.losses).toEqual([]);
    });

    test("unplugging ends a waiting write, and is reported once", async (context) => {
      const { rig, heard, written } = await stalled(context);
      await rig.unplug();
      expect(await written).toBe(false);
      await expect.poll(() => heard.losses).toHaveLength(1);
    });

    test("unplugging is noticed while idle", async (context) => {
      const { rig, transport } = await start(context);
      const { heard } = await open(transport);
      await expect.poll(rig.connections).toBe(1);
      await rig.unplug();
      await expect.poll(() => heard.losses).toHaveLength(1);
    });
  });
});
