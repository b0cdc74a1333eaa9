import type { LocationEvent } from "../queue/event-log.ts";

/** Background work in a Location. All duties share the object's one alarm, so each keeps its deadline in storage. */
export interface Duty {
  /** Follows every change to the queue, so it must be quick. It may start work, but must not throw. */
  changed?(events: LocationEvent[]): void;
  /** When `run` is next needed, or `Infinity`. Asked after every change: answer from memory where possible. */
  dueAt(): number;
  /** Called on each alarm at or after `dueAt()`. */
  run(): void | Promise<void>;
  /** The location is being deleted: work that is under way must end quietly. */
  close?(): void;
}
