// Everything that goes wrong in a simulated store. Each fault ends by itself, or when it is told to heal.

import { HOUR, MINUTE, SECOND } from "../../shared/time.ts";
import { cancel } from "../../worker/queue/decisions.ts";
import type { Random } from "./random.ts";
import type { Desk, Station, Store } from "./store.ts";

export interface Scene {
  store: Store;
  random: Random;
  station: Station;
  desk: Desk;
  /** A recent job. */
  job: string | undefined;
  /** Runs `heal` after a while of at most `longestMs`, or when all faults stop. */
  later(longestMs: number, heal: () => unknown): void;
  /** Notes that these printers may lose bytes which they were handed. */
  mayLose(...printers: string[]): void;
}

type Faults = Record<string, (scene: Scene) => unknown>;

/** These may delay a job, but never give cause to doubt one. */
export const GENTLE: Faults = {
  "paper ends": ({ station: { printer }, random, later }) => {
    printer.endPaperAfter(random.between(0, 12));
    later(3 * MINUTE, () => {
      printer.endPaperAfter(Infinity);
      printer.setPaper("ok");
    });
  },
  "paper runs low": ({ station: { printer } }) => printer.condition.paper === "ok" && printer.setPaper("low"),
  "cover opens": ({ station: { printer }, later }) => {
    printer.setCover(true);
    later(MINUTE, () => printer.setCover(false));
  },
  "cutter jams": ({ station: { printer } }) => printer.jamNextCut(),
  "object is evicted": ({ store }) => store.relay.evict(),
  "alarms run late": ({ store: { relay }, random, later }) => {
    relay.alarmDelay = () => random.between(0, MINUTE);
    later(3 * MINUTE, () => Object.assign(relay, { alarmDelay: () => 0 }));
  },
  "relay fails between two steps": ({ store: { relay }, random }) => {
    relay.failure = { kind: random.pick(["error", "reset", "restart"]), steps: random.between(0, 40) };
  },
  "socket is reset": ({ desk }) => desk.internet.cut(true),
  "messages repeat": (scene) => spoil(scene, "repeat"),
  "clock jumps": ({ desk, random }) => Object.assign(desk.computer, { skew: random.between(-48, 48) * HOUR }),
  "disk fills": ({ desk: { computer }, later }) => {
    computer.disk.full = true;
    later(MINUTE, () => Object.assign(computer.disk, { full: false }));
  },
  "someone cancels": ({ store, job }) =>
    store.relay.attempt((queue) => {
      const found = queue.jobs.find(job ?? "");
      if (found) queue.change(() => cancel(queue, found));
    }),
};

export const HARSH: Faults = {
  "messages are dropped": (scene) => spoil(scene, "drop"),
  "messages are late": (scene) => spoil(scene, "delay"),
  "socket goes half-open": ({ desk }) => desk.internet.cut(false),
  "internet is down": ({ desk: { internet }, random, later }) => {
    internet.down = true;
    internet.cut(random.chance(0.5));
    later(6 * MINUTE, () => Object.assign(internet, { down: false }));
  },
  "agent is killed between two steps": (scene) =>
    crash(scene, () => {
      scene.desk.computer.kill();
      scene.desk.internet.cut(true);
    }),
  "computer loses power between two steps": (scene) =>
    crash(scene, ({ computer, internet } = scene.desk) => {
      computer.losePower(scene.random.pick([0, scene.random.next(), 1]));
      internet.cut(scene.random.chance(0.5));
      scene.mayLose(...computer.cables.keys());
    }),
  "journal is lost or damaged": (scene) =>
    crash(scene, ({ computer, internet } = scene.desk) => {
      computer.kill();
      internet.cut(true);
      const { text = "" } = computer.disk;
      const at = scene.random.between(0, text.length);
      computer.disk.text = scene.random.pick(["", `${text.slice(0, at)}?${text.slice(at + 50)}`]);
    }),
  "agent is restarted": ({ desk: { computer }, later }) => {
    const { agent } = computer;
    void agent?.stop().then(() => {
      if (computer.agent !== agent) return;
      computer.kill();
      later(10 * SECOND, () => computer.agent ?? computer.start());
    });
  },
  "link is cut at a byte": ({ station: { id, printer, hardware }, random, mayLose }) => {
    if (hardware.kind === "serial") return;
    mayLose(id);
    printer.cutLinkAfter(random.spread(1, 5_000));
  },
  "cable is pulled": ({ station: { id, cable }, later, mayLose }) => {
    mayLose(id);
    cable.unplugged = true;
    cable.cut();
    later(2 * MINUTE, () => Object.assign(cable, { unplugged: false }));
  },
  "printer is switched off": ({ station: { id, printer }, later, mayLose }) => {
    mayLose(id);
    printer.setPower(false);
    later(MINUTE, () => printer.setPower(true));
  },
  "printer's buffer is full": ({ station: { printer }, later }) => {
    printer.stall(true);
    later(2 * MINUTE, () => printer.stall(false));
  },
};

function spoil({ desk: { internet }, random, later }: Scene, how: "drop" | "repeat" | "delay"): void {
  internet.faults[how] = random.pick([0.05, 0.2, 0.5]);
  later(2 * MINUTE, () => Object.assign(internet.faults, { [how]: 0 }));
}

function crash({ desk: { computer }, random, later }: Scene, die: () => void): void {
  const strike = () => {
    die();
    later(4 * MINUTE, () => computer.agent ?? computer.start());
  };
  computer.crash = { steps: random.between(0, 20), strike };
}
