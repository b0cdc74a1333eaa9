// One location's print queue. It runs in a Durable Object, and unchanged under the simulation.
import { type AgentMessage, canPrint } from "../../shared/protocol.ts";
import { testPage } from "../../shared/receipt/test-page.ts";
import { randomText } from "../secrets.ts";
import { dropSilentAgent, greet, markOffline, receiveResult, receiveStatus, silentAgents } from "./agents.ts";
import { refusalOf, sendOverview, takeClaims } from "./claims.ts";
import { handOver, handOverAt, meetDeadlines, nextDeadline } from "./deadlines.ts";
import { Dispatcher } from "./dispatch.ts";
import type { LocationEvent } from "./event-log.ts";
import { type JobRequest, obstacle, type PreparedJob, prepare, store } from "./intake.ts";
import { type Job, jobId } from "./job.ts";
import { Ledger } from "./ledger.ts";
import { needsLogoWrite, noteLogoQueued } from "./logo.ts";
import { profileOf } from "./printers.ts";
import type { Agent, Printer } from "./records.ts";
import { sweep, sweepAt } from "./retention.ts";

/** One change leads to others, such as an expiry to a dispatch. What is left after this many falls to the alarm. */
const MAX_ROUNDS = 8;

export class Queue extends Ledger {
  readonly #dispatcher = new Dispatcher(this);
  #advancing = false;
  #changedAgain = false;
  #sweepAt = Infinity;

  /** Call it inside `change`, once `obstacle` has found none. */
  accept(prepared: PreparedJob): Job {
    return store(this, prepared, (job) => this.#dispatcher.startIfFree(job, prepared.encoding));
  }

  /** `displaced` goes with a hello: an earlier socket of this agent was still open. */
  async receive(agentId: string, message: AgentMessage, displaced: boolean = false): Promise<void> {
    const agent = this.agents.get(agentId);
    if (!agent) return;
    if (message.type === "test") return this.#printTestPage(agent, message.printer);
    this.change(() => {
      if (message.type === "hello") greet(this, agent, message, displaced);
      else if (message.type === "printers") takeClaims(this, agent, message.printers);
      else if (message.type === "status") receiveStatus(this, agent, message.status);
      else if (message.type === "result") receiveResult(this, agent, message.result);
      else if (message.type === "leaving") this.agents.update(agent.id, { leaving: true });
      else sendOverview(this, agent);
    });
  }

  /** The agent's socket closed, and the host no longer offers its link. */
  disconnect(agentId: string): void {
    const agent = this.agents.get(agentId);
    if (agent) this.change(() => markOffline(this, agent, this.host.now()));
  }

  /** Call it before showing any state: the alarm may be late. */
  noticeSilence(): void {
    const silent = silentAgents(this);
    if (silent.length > 0) this.change(() => silent.map((agent) => dropSilentAgent(this, agent)));
  }

  dueAt(): number {
    if (this.#changedAgain && !this.#advancing) return this.host.now();
    if (this.#sweepAt === Infinity) this.#sweepAt = sweepAt(this);
    return Math.min(nextDeadline(this), this.#sweepAt, this.#dispatcher.resumeAt());
  }

  tick(): void {
    this.noticeSilence();
    this.#sweepAt = Infinity;
    this.change(() => {
      meetDeadlines(this);
      if (sweepAt(this) <= this.host.now()) sweep(this);
    });
  }

  /** Resolves when every job that can go out has. */
  idle(): Promise<void> {
    return this.#dispatcher.idle();
  }

  testPageRequest(printer: Printer, nonce: string): JobRequest {
    const receipt = testPage(profileOf(printer), { location: this.details.name, printer: printer.name });
    return {
      document: { kind: "receipt", receipt },
      nonce,
      reference: "Test page",
      expiresIn: 600,
      onUncertain: "hold",
    };
  }

  protected override committed(events: LocationEvent[]): void {
    this.#changedAgain = true;
    if (!this.#advancing) this.#advance();
    super.committed(events);
  }

  #advance(): void {
    this.#advancing = true;
    try {
      for (let round = 0; this.#changedAgain && round < MAX_ROUNDS; round++) {
        this.#changedAgain = false;
        for (const printer of this.printers.all()) {
          if (handOverAt(this, printer) <= this.host.now()) this.change(() => handOver(this, printer));
          if (canPrint(printer.state) && needsLogoWrite(this, printer)) this.#queueLogoWrite(printer);
          this.#dispatcher.dispatch(printer.id);
        }
      }
    } finally {
      this.#advancing = false;
    }
  }

  #queueLogoWrite(printer: Printer): void {
    const request: JobRequest = { document: { kind: "logo" }, nonce: randomText(12), reference: "Store the logo" };
    const content = JSON.stringify(request.document);
    this.change(() => noteLogoQueued(this, printer, store(this, { ok: true, request, printer: printer.id, content })));
  }

  async #printTestPage(agent: Agent, id: string): Promise<void> {
    const answer = (outcome: { job: string } | { error: string }) =>
      this.tell(agent.id, { type: "tested", printer: id, ...outcome });
    const printer = this.printers.get(id);
    if (printer?.agent !== agent.id) {
      const claim = agent.claims.find((known) => known.id === id);
      return answer({ error: (claim && refusalOf(this, agent, claim)) ?? "The relay does not know this printer." });
    }
    const prepared = await prepare(this, printer, this.testPageRequest(printer, randomText(12)));
    this.change(() => {
      if (!prepared.ok) answer({ error: prepared.errors.map(({ message }) => message).join(" ") });
      else if (obstacle(this, id)) answer({ error: "The printer's queue is full, or it was deleted." });
      else answer({ job: jobId(this.accept(prepared)) });
    });
  }
}
