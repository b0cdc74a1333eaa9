import { Agent, type Machine } from "../../agent/agent.ts";
import type { Dial } from "../../agent/relay/link.ts";
import type { PrinterSettings } from "../../agent/settings.ts";
import type { Transport } from "../../agent/transports/transport.ts";
import type { Cable } from "./cable.ts";
import type { SimulatedClock } from "./clock.ts";
import { SimulatedDisk } from "./disk.ts";

export const settingsFor = (id: string): PrinterSettings => ({
  id,
  name: id.replace(/./, (letter) => letter.toUpperCase()),
  address: `tcp://${id}.test:9100`,
  addedAt: 1,
});

const never = () => new Promise<never>(() => {});

/** Runs the real agent. A process that is killed goes on in memory, but nothing that it does gets out. */
export class Computer {
  readonly disk = new SimulatedDisk();
  readonly log: string[] = [];
  /** How far its clock is ahead of the relay's. */
  skew = 0;
  agent: Agent | undefined;
  /** It strikes after this many more writes to the disk, a printer or the relay. */
  crash: { steps: number; strike(): void } | undefined;
  readonly cables: Map<string, Cable>;
  readonly #clock: SimulatedClock;
  readonly #dial: Dial;
  readonly #random: () => number;
  #runs = 0;
  #life = { alive: false };

  constructor(clock: SimulatedClock, cables: Map<string, Cable>, dial: Dial, random: () => number) {
    this.#clock = clock;
    this.cables = cables;
    this.#dial = dial;
    this.#random = random;
  }

  /** Starts the agent, after killing the one before, if any. */
  start(): Agent {
    const run = `run-${++this.#runs}`;
    this.kill();
    const life = { alive: true };
    this.#life = life;
    const step = () => {
      const { crash } = this;
      if (life.alive && crash && crash.steps-- <= 0) {
        this.crash = undefined;
        crash.strike();
      }
      return life.alive;
    };
    const agent = new Agent(this.#machine(run, life, step), [...this.cables.keys()].map(settingsFor));
    agent.setRelay((listener) => {
      const socket = life.alive ? this.#dial(listener) : undefined;
      return { send: (text) => step() && socket?.send(text), close: async () => void (life.alive && socket?.close()) };
    });
    if (life.alive) this.agent = agent;
    return agent;
  }

  /** What the system had taken for the printers still reaches them. */
  kill(): void {
    this.#life.alive = false;
    this.agent = undefined;
    for (const cable of this.cables.values()) cable.orphan();
  }

  /** `kept` is the share of the unsynced journal that reached the disk anyway. */
  losePower(kept: number): void {
    for (const cable of this.cables.values()) cable.cut();
    this.kill();
    this.disk.losePower(kept);
  }

  #machine(run: string, life: { alive: boolean }, step: () => boolean): Machine {
    const { disk } = this;
    const clock = this.#clock;
    return {
      clock: {
        now: () => clock.now() + this.skew,
        uptime: clock.uptime,
        after: (ms, act) => clock.after(ms, () => life.alive && act()),
      },
      disk: {
        read: () => disk.read(),
        replace: (text) => step() && disk.replace(text),
        append(text, sync) {
          if (step()) disk.append(text, false);
          if (step() && sync) disk.append("", true);
        },
      },
      transportFor: ({ id }) => mortal(this.cables.get(id) as Cable, life, step),
      random: this.#random,
      log: (line) => life.alive && this.log.push(line),
      identity: { run, version: "1.0.0", platform: "test" },
    };
  }
}

function mortal(cable: Cable, life: { alive: boolean }, step: () => boolean): Transport {
  return {
    twoWay: cable.twoWay,
    shared: cable.shared,
    async open(listener) {
      const opened = await (life.alive ? cable.open(listener) : never());
      if (!opened.ok) return opened;
      const { write, end, destroy } = opened.connection;
      return {
        ok: true,
        connection: {
          write: (bytes) => (step() ? write(bytes) : never()),
          end: () => (life.alive ? end() : never()),
          destroy: () => life.alive && destroy(),
        },
      };
    },
  };
}
