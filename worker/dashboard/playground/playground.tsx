import { signal } from "@preact/signals";
import { Printer } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { LocationView } from "../../api/schemas.ts";
import { print } from "../location/print.ts";
import { Button } from "../parts/button.tsx";
import { Picker } from "../parts/controls.tsx";
import { PageHead } from "../parts/layout.tsx";
import { Paper, usePicture } from "../parts/picture.tsx";
import { connection, locations } from "../relay/live.ts";
import { useSettled } from "../relay/loading.ts";
import { locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { useProfiles } from "../settings/printer-settings.tsx";
import { EXAMPLES } from "./examples.ts";

/** Outlives a visit to another page, but not the tab: it may hold a customer's details. */
const draft = signal(EXAMPLES[0]?.[0] ?? "");

/** Text that is not JSON goes as it is, since the relay says best what is wrong with it. */
function jobBody(text: string, fields: object): string {
  try {
    const parsed = JSON.parse(text);
    if (typeof parsed !== "object") return text;
    return JSON.stringify({ ...(Array.isArray(parsed) ? { receipt: parsed } : parsed), ...fields });
  } catch {
    return text;
  }
}

function everyPrinter(): { location: LocationView; id: string; key: string; name: string }[] {
  return [...(locations.value?.values() ?? [])].flatMap((location) =>
    location.printers.map(({ id, name }) => ({ location, id, key: `${location.id}/${id}`, name })),
  );
}

export function Playground(): VNode {
  const printers = useMemo(everyPrinter, [locations.value]);
  const profiles = useProfiles();
  const [chosen, choose] = useState(printers[0]?.key ?? "");
  const printer = printers.find(({ key }) => key === chosen);
  const target = printer ? { printer: printer.id } : { profile: profiles.find(({ id }) => id === chosen)?.id };
  const text = useSettled(draft.value);
  const picture = usePicture(
    printer ? `${locationPath(printer.location)}/preview` : "/v1/preview",
    jobBody(text, target),
    connection.value,
  );

  // It may have thousands of options, which must not be drawn again for each key that is typed.
  const picker = useMemo(
    () => (
      <Picker
        label="Printer"
        value={chosen}
        onChange={choose}
        choices={[
          ...printers.map(({ key, location, name }) => [key, `${location.name}: ${name}`] as const),
          ...profiles.map(({ id, name }) => [id, `Preview only: ${name}`] as const),
        ]}
      />
    ),
    [printers, profiles.length, chosen],
  );

  async function send(): Promise<void> {
    if (printer) await print(printer.location, "The receipt", "/jobs", jobBody(draft.value, target));
  }

  return (
    <>
      <PageHead title="Playground" about="Write a receipt as the API takes it, and see what the printer would print." />
      <div class="split">
        <section class="editor" aria-label="Editor">
          <div class="toolbar">
            <label for="receipt">Receipt JSON</label>
            <Picker
              label="Example"
              value={EXAMPLES.some(([example]) => example === draft.value) ? draft.value : ""}
              choices={[["", "Your own"], ...EXAMPLES]}
              onChange={(example) => (draft.value = example || draft.value)}
            />
          </div>
          <textarea
            id="receipt"
            spellcheck={false}
            autocapitalize="none"
            aria-invalid={picture.failure?.status === 400 || picture.failure?.status === 422}
            value={draft.value}
            onInput={(event) => (draft.value = event.currentTarget.value)}
          />
        </section>
        <section class="preview" aria-label="Preview">
          <div class="toolbar">
            {picker}
            {may("print") && (
              <Button kind="primary" icon={Printer} disabled={!printer || !!picture.failure} onPress={send}>
                Print
              </Button>
            )}
          </div>
          <Paper picture={picture} alt="The receipt as it would print" />
        </section>
      </div>
    </>
  );
}
