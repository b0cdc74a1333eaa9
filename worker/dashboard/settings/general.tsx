import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { LocationView } from "../../api/schemas.ts";
import { go } from "../address.ts";
import { Button } from "../parts/button.tsx";
import { Copyable } from "../parts/copy.tsx";
import { openDialog } from "../parts/dialog.tsx";
import { type Entries, Form, Input } from "../parts/form.tsx";
import { Panel } from "../parts/layout.tsx";
import { toast } from "../parts/toasts.tsx";
import { change, Failure, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { RegionFields } from "./region-fields.tsx";

function deleteLocation(location: LocationView): void {
  async function erase(form: Entries): Promise<void> {
    if (form.text("id") !== location.id) throw new Failure(`Type ${location.id} to delete it.`);
    await change("DELETE", locationPath(location));
    go("#/");
    toast(`${location.name} is deleted.`);
  }
  openDialog(`Delete ${location.name}?`, (close) => (
    <Form submit="Delete location" danger onSubmit={erase} onCancel={close}>
      <p>Its printers, waiting tickets, history and shop connections are gone for good.</p>
      <Input label={`Type its id, ${location.id}`} name="id" required autocapitalize="none" />
    </Form>
  ));
}

export function General({ location }: { location: LocationView }): VNode {
  async function save(form: Entries): Promise<void> {
    const details = { name: form.text("name"), timezone: form.text("timezone"), locale: form.text("locale") };
    await change("PATCH", locationPath(location), details);
    toast("The location is saved.");
  }
  return (
    <div class="stack narrow">
      <Panel title="Details" about="Receipts take their times, prices and words from these.">
        <Form submit="Save" onSubmit={save}>
          <Input label="Name" name="name" initial={location.name} required maxLength={100} />
          <RegionFields timezone={location.timezone} locale={location.locale} />
        </Form>
      </Panel>
      <Panel title="For developers" about="Post orders to this address, with a print key.">
        <Copyable what="the address" text={`${origin}${locationPath(location)}/orders`} />
      </Panel>
      {may("owner") && (
        <Panel
          title="Delete this location"
          about="This cannot be undone."
          actions={
            <Button kind="danger" icon={Trash2} onPress={() => deleteLocation(location)}>
              Delete…
            </Button>
          }
        />
      )}
    </div>
  );
}
