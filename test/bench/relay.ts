// Tillwire beside the least possible relay. They take turns, so that both meet the same noise.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { launch, type Running, SYSTEM_NODE } from "../support/command.ts";
import { until } from "../support/relay.ts";
import { percentile, timed, timeRow } from "./figures.ts";
import type { Row } from "./row.ts";
import { type Stand, startFloor, startTillwire } from "./stands.ts";
import { ticketBody } from "./tickets.ts";

const CLIENTS = 16;
let tickets = 0;

async function withStands(work: (stands: [ours: Stand, floor: Stand]) => Promise<Row[]>): Promise<Row[]> {
  const stands: [Stand, Stand] = [await startTillwire(), await startFloor()];
  try {
    return await work(stands);
  } finally {
    for (const stand of stands) await stand.close();
  }
}

/** Gives the time until all were accepted, once each has also reached the printer exactly once. */
async function burst({ post, printer }: Stand, count: number): Promise<number> {
  const numbers = Array.from({ length: count }, () => ++tickets);
  const bodies = numbers.map(ticketBody).values();
  const before = printer.tickets.length;
  const client = async () => {
    for (const body of bodies) await post(body);
  };
  const time = await timed(() => Promise.all(Array.from({ length: CLIENTS }, client)));
  await until("all have printed", () => printer.tickets.length >= before + count, 600_000);
  assert.deepEqual(
    printer.tickets.slice(before).sort((a, b) => a - b),
    numbers,
  );
  return time;
}

async function latencies(stands: Stand[], count: number, pauseMs: number): Promise<number[][]> {
  const samples = stands.map((): number[] => []);
  for (let round = 0; round < count; round++) {
    for (const [index, { post, printer }] of stands.entries()) {
      await pause(pauseMs);
      const body = ticketBody(++tickets);
      const [start, arrival] = [performance.now(), printer.arrival(tickets)];
      await post(body);
      samples[index]?.push((await arrival) - start);
    }
  }
  return samples;
}

export const benchLatency = () =>
  withStands(async (stands) => {
    for (const stand of stands) await burst(stand, 2000);
    const [ours = [], floor = []] = await latencies(stands, 1000, 8);
    const [oursRested = [], floorRested = []] = await latencies(stands, 25, 1300);
    return [
      timeRow("POST to first byte at the printer, p50", ours, ["floor", floor], 2.5),
      timeRow("POST to first byte at the printer, p99", ours, ["floor", floor], undefined, 0.99),
      timeRow("The same once the agent has let go of the printer, p50", oursRested, ["floor", floorRested]),
    ];
  });

export const benchThroughput = () =>
  withStands(async (stands) => {
    const rates = stands.map((): number[] => []);
    for (let round = 0; round < 6; round++) {
      for (const [index, stand] of stands.entries()) rates[index]?.push(2000 / ((await burst(stand, 2000)) / 1000));
    }
    // The first round warms both up.
    const [ours = 0, floor = 0] = rates.map((rounds) => percentile(rounds.slice(1), 0.5));
    const work = `Jobs accepted a second, ${CLIENTS} clients`;
    const ratio = ours / floor;
    return [
      {
        work,
        ours: ours.toFixed(0),
        beside: `${floor.toFixed(0)} (floor)`,
        ratio,
        target: "at least 0.5×",
        met: ratio >= 0.5,
      },
    ];
  });

const residentMb = ({ child }: Running) => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;

export async function benchAgentMemory(): Promise<Row[]> {
  const idle = launch(SYSTEM_NODE, ["-e", "setInterval(() => {}, 1000)"]);
  const ours = await startTillwire();
  try {
    const sizes: number[] = [];
    for (let thousands = 0; thousands < 10; thousands++) {
      await burst(ours, 1000);
      sizes.push(residentMb(ours.agent));
    }
    const [half = 0, last = 0] = [sizes[4], sizes[9]];
    const row = (beside: number, name: string, most: number): Row => ({
      work: "The agent's memory after 10,000 jobs",
      ours: `${last.toFixed(1)} MB`,
      beside: `${beside.toFixed(1)} MB (${name})`,
      ratio: last / beside,
      target: `at most ${most}×`,
      met: last / beside <= most,
    });
    return [row(residentMb(idle), "idle Node", 1.8), row(half, "after 5,000", 1.05)];
  } finally {
    await idle.stop();
    await ours.close();
  }
}
