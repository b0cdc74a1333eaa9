import { Eraser, FileText, Printer, Scissors, Settings2 } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LocationView, PrinterView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst } from "../parts/dialog.tsx";
import { Await } from "../parts/layout.tsx";
import { asKnown, Since, Status } from "../parts/status.tsx";
import { toast } from "../parts/toasts.tsx";
import { connection } from "../relay/live.ts";
import { useList } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { editPrinter, type ProfileChoice, useProfiles } from "../settings/printer-settings.tsx";
import { count } from "../words/count.ts";
import { printerName } from "../words/jobs.ts";
import { isStopped, PRINTER_STATES } from "../words/states.ts";
import { duration } from "../words/time.ts";
import { Agents } from "./agents.tsx";
import { FirstPrinter, NextSteps } from "./connect.tsx";
import { print } from "./print.ts";
import { Timeline } from "./timeline.tsx";
import { UncertainJobs } from "./uncertain-jobs.tsx";

export function Printers({ location }: { location: LocationView }): VNode {
  const printers = useList<PrinterView>(`${locationPath(location)}/printers`);
  const profiles = useProfiles();
  const hasPrinters = location.printers.length > 0;
  // Those that were stopped on arrival come first, and no card moves while someone is reaching for its button.
  const [onArrival] = useState(location.printers);
  const wasStopped = (id: string) => Number(onArrival.some((printer) => printer.id === id && isStopped(printer.state)));
  const ordered = location.printers.toSorted((a, b) => wasStopped(b.id) - wasStopped(a.id));
  return (
    <>
      {location.uncertain > 0 && <UncertainJobs location={location} />}
      {hasPrinters && onArrival.length === 0 && may("admin") && <NextSteps location={location} />}
      {hasPrinters ? (
        <Await loaded={printers}>
          {(list) => (
            <div class="printers">
              {ordered.map((health) => {
                // The socket's word on health is newer than the list's.
                const rest = list.find(({ id }) => id === health.id);
                return (
                  rest && <PrinterCard key={health.id} {...{ location, profiles }} printer={{ ...rest, ...health }} />
                );
              })}
            </div>
          )}
        </Await>
      ) : (
        <FirstPrinter location={location} />
      )}
      {hasPrinters && may("view") && <Timeline location={location} />}
      {may("view") && <Agents location={location} />}
    </>
  );
}

function PrinterCard(props: { location: LocationView; printer: PrinterView; profiles: ProfileChoice[] }): VNode {
  const { location, printer, profiles } = props;
  const { id, name, state, detail, queued, fallback } = printer;
  const look = asKnown(PRINTER_STATES[state]);
  const advice = [detail, PRINTER_STATES[state].advice].filter(Boolean).join(" ");
  const path = `${locationPath(location)}/printers/${id}`;
  const waiting = queued + (printer.printing && isStopped(state) ? 1 : 0);

  async function recover(): Promise<void> {
    await change("POST", `${path}/recover`);
    toast(`${name} was told to go on.`, "plain");
  }
  function clear(): void {
    const consequence = "Every ticket that waits for it is canceled. One that has begun to print still finishes.";
    confirmFirst(`Clear the queue of ${name}?`, consequence, "Clear queue", async () => {
      const { canceled } = await change<{ canceled: number }>("POST", `${path}/clear`);
      toast(`${count(canceled, "ticket")} canceled.`);
    });
  }

  return (
    <section class="panel printer" data-tone={look.tone} aria-label={name}>
      <div class="printer-head">
        <Printer />
        <h2>
          <bdi>{name}</bdi>
        </h2>
        {printer.default && <span class="tag">Default</span>}
        {may("admin") && (
          <Button
            kind="quiet"
            icon={Settings2}
            label={`Settings of ${name}`}
            onPress={() => editPrinter(location, printer, profiles)}
          />
        )}
      </div>
      <div class="printer-state">
        <p>
          <Status look={look} />
          {connection.value === "live" && (
            <span>
              for <Since time={printer.since} />
            </span>
          )}
        </p>
        {advice && <p class="advice">{advice}</p>}
      </div>
      <dl class="facts">
        <dt>Waiting</dt>
        <dd>{waiting > 0 ? <strong>{count(waiting, "ticket")}</strong> : "Nothing"}</dd>
        <dt>Fallback</dt>
        <dd>
          {fallback ? `${printerName(location, fallback)}, after ${duration(printer.fallbackAfter * 1000)}` : "None"}
        </dd>
        <dt>Profile</dt>
        <dd>{profiles.find(({ id }) => id === printer.profile)?.name ?? printer.profile}</dd>
        <dt>Address</dt>
        <dd>{printer.address}</dd>
      </dl>
      <div class="actions">
        {may("print") && (state === "cutter_jam" || state === "error") && (
          <Button kind="primary" icon={Scissors} onPress={recover}>
            Recover cutter
          </Button>
        )}
        {may("print") && (
          <Button icon={FileText} onPress={() => print(location, "The test page", `/printers/${id}/test`)}>
            Test page
          </Button>
        )}
        {may("admin") && queued > 0 && (
          <Button kind="danger" icon={Eraser} onPress={clear}>
            Clear queue
          </Button>
        )}
      </div>
    </section>
  );
}
