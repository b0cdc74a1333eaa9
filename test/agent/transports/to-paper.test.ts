import { existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { listenOnLoopback } from "../../support/ports.ts";
import { downloadAgent, sharedRelay, storePrinter } from "../../support/store-computer.ts";
import { makeCertificate, needs, plugDevice, startCups } from "../../support/system-tools.ts";

const relay = sharedRelay();

/** Installs what is asked for from the project's own packages. */
const NPM = `#!/bin/sh
echo "$*" > asked && mkdir node_modules && ln -s '${join(import.meta.dirname, "../../../node_modules/serialport")}' node_modules/
`;

test.for(["file", "serial"])(
  "a %s:// printer reports its status, and prints what waited after a replug",
  async (kind, context) => {
    needs(context, "socat");
    const [store, till] = [await downloadAgent(relay), await storePrinter()];
    const device = join(store.root, "device");
    const unplug = await plugDevice(device, `TCP:${till.address}`);
    store.standIn("npm", NPM);
    await store.pair();
    await store.agent("add", "Till", `${kind}://${device}`);
    const asked = join(store.data, "serial/asked");
    expect(existsSync(asked) && readFileSync(asked, "utf8")).toEqual(
      kind === "serial" && expect.stringMatching(/^install .*serialport@/),
    );
    await store.startAgent();
    expect(await store.print("One")).toBe("printed");

    till.printer.setPaper("out");
    await store.printerIs("till", "paper_out");
    till.printer.setPaper("ok");
    await store.printerIs("till", "ready");

    await unplug();
    await store.printerIs("till", "unreachable");
    const waiting = store.print("Two");
    await store.says(
      `Till: cannot be reached. Nothing is plugged in at ${device}, or the printer is switched off. 1 ticket is waiting.`,
    );
    await plugDevice(device, `TCP:${till.address}`);
    expect(await waiting).toBe("printed");
    expect(till.paper()).toEqual(["One", "Two"]);
  },
);

test("a serial printer is not added if its package cannot be installed", async () => {
  const store = await downloadAgent(relay);
  await store.pair();
  const { output } = await store.attempt("add", "Till", `serial://${store.root}/device`);
  expect(output).toContain('need the "serialport" package, which could not be installed: no registry');
  expect(store.settings().printers).toEqual([]);
});

test("a TLS printer's pinned certificate outlasts a restart, until the printer is added again", async (context) => {
  needs(context, "openssl");
  const [store, till] = [await downloadAgent(relay), await storePrinter()];
  const secure = createServer(makeCertificate(), (socket) => {
    const inner = connect(till.port, "127.0.0.1").on("error", () => socket.destroy());
    socket
      .on("error", () => {})
      .on("close", () => inner.destroy())
      .pipe(inner)
      .pipe(socket);
  });
  onTestFinished(() => void secure.close());
  const port = await listenOnLoopback(secure);
  const address = `tls://127.0.0.1:${port}`;
  await store.pair();
  await store.agent("add", "Till", address);
  const first = await store.startAgent();
  expect(await store.print("One")).toBe("printed");
  await first.stop();

  secure.setSecureContext(makeCertificate());
  await store.startAgent();
  const waiting = store.print("Two");
  await store.says("has changed. If the printer was replaced or reset, run setup again. 1 ticket is waiting.");
  expect(till.paper()).toEqual(["One"]);
  await store.agent("add", "Till", address);
  expect(await waiting).toBe("printed");
});

test("a job through a CUPS raw queue comes out, and ends as sent", async (context) => {
  needs(context, "cupsd", "lp");
  const [store, till] = [await downloadAgent(relay), await storePrinter()];
  store.env.CUPS_SERVER = (await startCups("Till", till.port)).socket;
  await store.pair();
  await store.agent("add", "Till", "spooler://Till");
  await store.startAgent();
  expect(await store.print("Crème brûlée")).toBe("sent");
  await expect.poll(till.paper).toEqual(["Crème brûlée"]);
  expect((await store.api.get("/printers/till")).body).toMatchObject({ state: "no_status", confirms: false });
  await store.says("Till: takes tickets, but cannot tell whether it has paper.");
});
