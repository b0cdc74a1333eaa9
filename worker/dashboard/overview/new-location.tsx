import { Store } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LocationView } from "../../api/schemas.ts";
import { go, linkTo } from "../address.ts";
import { openDialog } from "../parts/dialog.tsx";
import { type Entries, Form, Input } from "../parts/form.tsx";
import { Empty } from "../parts/layout.tsx";
import { addLocation, locations } from "../relay/live.ts";
import { change } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import { RegionFields } from "../settings/region-fields.tsx";
import { SetUpSteps } from "./set-up-steps.tsx";

/** A free id that resembles the name. A name in another script gives `store`. */
function idFor(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const base = words?.join("-").slice(0, 56) ?? "store";
  let id = base;
  for (let number = 2; locations.value?.has(id); number++) id = `${base}-${number}`;
  return id;
}

function NewLocation({ onCancel }: { onCancel?: () => void }): VNode {
  const [name, setName] = useState("");
  async function create(form: Entries): Promise<void> {
    const location = await change<LocationView>("POST", "/v1/locations", {
      id: form.text("id") || idFor(name),
      name,
      timezone: form.text("timezone"),
      locale: form.text("locale"),
    });
    addLocation(location);
    go(linkTo(location));
  }
  const here = { timezone: Intl.DateTimeFormat().resolvedOptions().timeZone, locale: navigator.language };
  return (
    <Form submit="Create location" onSubmit={create} onEdit={(form) => setName(form.text("name"))} onCancel={onCancel}>
      <Input label="Name" name="name" required maxLength={100} hint="Printed at the top of its receipts." />
      <RegionFields {...here} />
      <details>
        <summary>Choose its id</summary>
        <Input label="Id" name="id" placeholder={idFor(name)} hint="Its name in the API. It cannot change later." />
      </details>
    </Form>
  );
}

export function addLocationDialog(): void {
  openDialog("Add a location", (close) => <NewLocation onCancel={close} />);
}

export function Welcome(): VNode {
  if (!may("owner")) {
    return <Empty icon={Store} title={<h1>No locations</h1>} about="This key reaches no location yet." />;
  }
  return (
    <div class="set-up">
      <h1>Welcome to Tillwire</h1>
      <p>Three steps lead to your first ticket.</p>
      <SetUpSteps at={0} />
      <section class="panel">
        <h2>Name your first location</h2>
        <p class="hint">A location is one store, kitchen or warehouse, with its printers.</p>
        <NewLocation />
      </section>
    </div>
  );
}
