import * as fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { checkedCommand, usableCommands } from "../../../shared/escpos/checked-command.ts";
import { COMMANDS, commandBytes, findRealtime } from "../../../shared/escpos/commands.ts";
import { Parser, tokens } from "../../../shared/escpos/parser.ts";
import { PROFILES } from "../../../shared/escpos/profiles.ts";
import { inspectRaw, withoutDrawer } from "../../../shared/escpos/raw.ts";
import { previewBytes } from "../../../shared/virtual-printer/preview.ts";
import { loadAsset } from "../../support/assets.ts";
import { bench, printOut } from "../../support/print-out.ts";
import { bytes } from "./streams.ts";

/** `TILLWIRE_FUZZ=50` runs fifty times as many cases. */
const runs = (count: number) => ({ seed: 71, numRuns: count * Number(process.env.TILLWIRE_FUZZ ?? 1) });

const byte = fc.oneof(fc.nat(255), fc.nat(4), fc.constantFrom(0x10, 0x14, 0x1b, 0x1d, 0x30, 0x31, 0x70));
const value = ({ ranges }) =>
  fc.oneof(
    {
      weight: 9,
      arbitrary: fc.constantFrom(...ranges).chain(([min, max]) => fc.integer({ min, max: Math.min(max, min + 3) })),
    },
    byte,
  );
const valuesOf = (command) => fc.tuple(...command.parameters.map(value));
const data = fc.array(byte, { maxLength: 40 });

/** Random bytes seldom form a command, so most parts are commands, and some are whole ones that are hard to hit. */
const part = fc.oneof(
  data,
  fc.string().map((text) => [...Buffer.from(`${text}\n`)]),
  {
    weight: 6,
    arbitrary: fc.oneof(
      ...Object.values(COMMANDS).map((command) =>
        fc
          .tuple(valuesOf(command), command.dataLength ? data : fc.constant([]))
          .map(([args, rest]) => [...commandBytes(command, args), ...rest]),
      ),
    ),
  },
  {
    weight: 3,
    arbitrary: fc
      .constantFrom(
        ...["1B 4C", "0C", "1D 3A", "1D 5E 02 00 00", "1B 3D 01", "1D 72 01", "1B 70 00 01 01", "10 14 01 00 01"],
        ...["1D 6B 49 04 '{Bab'", "1D 6B 04 'A' 00", "1D 28 6B 04 00 31 50 30 'a' 1D 28 6B 03 00 31 51 30"],
        ...["1D 2A 01 01 AA*8 1D 2F 03", "1B 26 03 41 41 01 FF*3 1B 25 01 'A'", "1B 57 10 00 10 00 40 00 80 00"],
        ...["1D 28 4C 0B 00 30 70 30 02 02 31 08 00 01 00 F0 1D 28 4C 02 00 30 32", "1C 26 D6 D0", "1D 21 77 'W'"],
      )
      .map((source) => [...bytes(source)]),
  },
);
const stream = fc.array(part, { maxLength: 30, size: "max" }).map((parts) => Uint8Array.from(parts.flat()));
const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
const profile = fc.constantFrom(...PROFILES);

function* chunks(whole: Uint8Array, lengths: number[]) {
  for (let at = 0, turn = 0; at < whole.length; turn++) {
    const length = lengths[turn % lengths.length];
    yield whole.slice(at, at + length);
    at += length;
  }
}

/** What is sent during a flash write is lost, so there the timing matters. */
const writesFlash = (whole: Uint8Array) => Buffer.from(whole).includes(Buffer.from([0x1c, 0x71]));
const paperOf = ({ slips }) =>
  slips.map(({ lines, items, cut, strips }) => [lines, items, cut, strips.map((strip) => strip.height)]);

test("the parser accounts for every byte, and finds the same commands in any chunks", async () => {
  const commands = (found) =>
    found.filter(({ kind }) => kind !== "text").map(({ start, bytes, valid }) => [start, bytes.length, valid]);
  const property = fc.property(stream, sizes, (whole, lengths) => {
    const parser = new Parser();
    const found = [];
    for (const chunk of chunks(whole, lengths)) {
      parser.push(chunk);
      for (let token = parser.next(); token; token = parser.next()) found.push(token);
    }
    expect(Buffer.concat([...found.map((token) => token.bytes), parser.pending]).equals(whole)).toBe(true);
    expect(commands(found)).toEqual(commands([...tokens(whole)]));
  });
  await fc.assert(property, runs(500));
});

test("the paper is the same whatever the chunks, the buffer, the speed and the stops", async () => {
  const faults = fc.array(fc.constantFrom("none", "paper", "cover", "stall", "line"), { minLength: 1 });
  const property = fc.property(stream, profile, sizes, faults, (whole, model, lengths, plan) => {
    fc.pre(!writesFlash(whole));
    const { printer, clock, send } = bench({ profile: model, bufferBytes: lengths[0], speed: 200 });
    for (const [turn, chunk] of [...chunks(whole, lengths)].entries()) {
      const fault = plan[turn % plan.length];
      printer.setPaper(fault === "paper" ? "out" : "ok");
      printer.setCover(fault === "cover");
      printer.stall(fault === "stall");
      if (fault === "line") printer.endPaperAfter(1);
      send(chunk);
      clock.pass(20);
    }
    printer.endPaperAfter(Infinity);
    printer.setPaper("ok");
    printer.setCover(false);
    printer.stall(false);
    clock.pass(1e9);
    const { printer: calm, clock: time, send: sendAll } = bench({ profile: model });
    sendAll(whole);
    time.pass(1e9);
    expect([paperOf(printer), printer.pulses.length]).toEqual([paperOf(calm), calm.pulses.length]);
  });
  await fc.assert(property, runs(300));
});

test("an accepted raw job leaves the printer ready for the agent's request, and its replies were all counted", async () => {
  const property = fc.property(stream, profile, (whole, model) => {
    const facts = inspectRaw(whole, model);
    fc.pre(facts.ok && !writesFlash(whole));
    const { printer, clock, send } = bench({ profile: model });
    let queued = 0;
    printer.onChange((effect) => {
      if (effect?.kind === "status" || (effect?.kind === "identity" && effect.bytes.length === 1)) queued++;
    });
    send([...whole, ...bytes("1B 3D 01")]);
    clock.pass(200_000);
    expect([printer.idle, queued]).toEqual([true, facts.ownReplies.queued]);
    expect(send(bytes("1D 72 01")).at(-1)).toBe(0);
    expect(queued).toBe(facts.ownReplies.queued + 1);
  });
  await fc.assert(property, runs(300));
});

test("no copies of a job without its drawer open the drawer", async () => {
  const property = fc.property(stream, profile, (whole, model) => {
    fc.pre(inspectRaw(whole, model).ok);
    const safe = withoutDrawer(whole, model);
    expect(printOut(Buffer.concat([safe, safe]), model).pulses).toEqual([]);
  });
  await fc.assert(property, runs(300));
});

test("a checked command is refused with a reason, or is one whole command", async () => {
  const block = fc
    .constantFrom(...usableCommands())
    .chain((command) =>
      fc.tuple(fc.constant(command), fc.oneof(valuesOf(command), data), fc.oneof(fc.constant([]), data)),
    );
  const property = fc.property(block, ([{ mnemonic }, args, rest]) => {
    const checked = checkedCommand(mnemonic, args, rest);
    if (!checked.ok) return checked.errors[0].message.includes(mnemonic);
    const [token, ...more] = tokens(checked.bytes);
    const alone = more.every(({ bytes }) => bytes.join() === "0");
    return token.valid && token.command.mnemonic === mnemonic && alone && findRealtime(checked.bytes) < 0;
  });
  await fc.assert(property, runs(2000));
});

test("any bytes give a picture that another decoder reads, with no ink beyond the head's width", async () => {
  const property = fc.asyncProperty(stream, profile, async (whole, model) => {
    const options = { profile: model, loadAsset };
    const { png } = await previewBytes(whole, options);
    const { data: greys, info } = await sharp(png).extractChannel(0).raw().toBuffer({ resolveWithObject: true });
    const margin = (info.width - model.width) / 2;
    const stray = greys.findIndex((grey, at) => grey < 100 && (at + margin) % info.width < 2 * margin);
    expect([margin >= 16, stray]).toEqual([true, -1]);
  });
  await fc.assert(property, runs(60));
});
