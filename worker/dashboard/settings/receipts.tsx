import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LocationView } from "../../api/schemas.ts";
import type { TemplatesView } from "../../orders/views.ts";
import { Segments } from "../parts/controls.tsx";
import { type Entries, Form, Input, Lines, Select } from "../parts/form.tsx";
import { Await, Panel } from "../parts/layout.tsx";
import { Paper, usePicture } from "../parts/picture.tsx";
import { toast } from "../parts/toasts.tsx";
import { useRead, useSettled } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";
import { TEMPLATES } from "../words/templates.ts";
import { Logo } from "./logo.tsx";

const LANGUAGES: [NonNullable<TemplatesView["language"]> | "", string][] = [
  ["", "As the location"],
  ["en", "English"],
  ["de", "Deutsch"],
  ["fr", "Français"],
  ["es", "Español"],
];

const TEXTS = ["title", "header", "footer", "qrLink", "qrCaption", "language"];

export function Receipts({ location }: { location: LocationView }): VNode {
  const saved = useRead<TemplatesView>(`${locationPath(location)}/templates`);
  return <Await loaded={saved}>{(saved) => <Editor {...{ location, saved }} />}</Await>;
}

function Editor({ location, saved }: { location: LocationView; saved: TemplatesView }): VNode {
  const path = `${locationPath(location)}/templates`;
  const [template, setTemplate] = useState("receipt");
  const [settings, setSettings] = useState({});
  const [logoVersion, setLogoVersion] = useState(0);
  const picture = usePicture(
    `${path}/preview`,
    JSON.stringify({ template, settings: useSettled(settings) }),
    logoVersion,
  );
  const labels = Object.entries(saved.defaultLabels) as [keyof TemplatesView["labels"], string][];

  const settingsIn = (form: Entries) => ({
    ...Object.fromEntries(TEXTS.map((name) => [name, form.text(name) || null])),
    labels: Object.fromEntries(labels.map(([name]) => [name, form.text(`labels.${name}`) || null])),
  });
  async function save(form: Entries): Promise<void> {
    await change("PATCH", path, settingsIn(form));
    toast("Saved. The next order prints like this.");
  }

  return (
    <div class="split">
      <div class="stack">
        <Logo location={location} version={logoVersion} onChange={() => setLogoVersion(Date.now())} />
        <Panel title="Header and footer" about="The preview follows as you type.">
          <Form submit="Save" onSubmit={save} onEdit={(form) => setSettings(settingsIn(form))}>
            <Input label="Title" name="title" initial={saved.title} placeholder={location.name} maxLength={100} />
            <Lines label="Header" name="header" initial={saved.header} hint="Such as the address and tax number." />
            <Lines label="Footer" name="footer" initial={saved.footer} placeholder={saved.defaultLabels.thanks} />
            <div class="pair">
              <Input
                label="QR code link"
                name="qrLink"
                initial={saved.qrLink}
                inputMode="url"
                hint="{number} stands for the order's number."
              />
              <Input label="QR code caption" name="qrCaption" initial={saved.qrCaption} />
            </div>
            <Select label="Language of the labels" name="language" initial={saved.language} choices={LANGUAGES} />
            <details>
              <summary>Use your own words</summary>
              <div class="pair">
                {labels.map(([name, label]) => (
                  <Input key={name} label={label} name={`labels.${name}`} initial={saved.labels[name]} />
                ))}
              </div>
            </details>
          </Form>
        </Panel>
      </div>
      <section class="preview" aria-label="Preview">
        <Segments label="Template" value={template} onChange={setTemplate} choices={Object.entries(TEMPLATES)} />
        <Paper picture={picture} alt="A sample order with these settings" />
      </section>
    </div>
  );
}
