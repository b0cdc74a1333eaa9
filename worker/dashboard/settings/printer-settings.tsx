import { Trash2 } from "lucide-preact";
import type { LocationView, PrinterView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst, openDialog } from "../parts/dialog.tsx";
import { Check, type Entries, Form, Input, Select } from "../parts/form.tsx";
import { toast } from "../parts/toasts.tsx";
import { connection } from "../relay/live.ts";
import { useRead } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";

export interface ProfileChoice {
  id: string;
  name: string;
}

export function useProfiles(): ProfileChoice[] {
  return useRead<{ data: ProfileChoice[] }>("/v1/profiles", connection.value).data?.data ?? [];
}

export function editPrinter(location: LocationView, printer: PrinterView, known: ProfileChoice[]): void {
  const path = `${locationPath(location)}/printers/${printer.id}`;
  const others = location.printers.filter(({ id }) => id !== printer.id).map(({ id, name }) => [id, name] as const);
  const profiles = known.length > 0 ? known : [{ id: printer.profile, name: printer.profile }];
  openDialog(`Settings of ${printer.name}`, (close) => {
    async function save(form: Entries): Promise<void> {
      await change("PATCH", path, {
        name: form.text("name"),
        profile: form.text("profile"),
        fallback: form.text("fallback") || null,
        fallbackAfter: Number(form.text("fallbackAfter")),
        default: form.has("default"),
        storeLogo: form.has("storeLogo"),
      });
      close();
      toast("The printer's settings are saved.");
    }
    function remove(): void {
      const consequence = "The tickets that wait for it are canceled, and it gets no more.";
      confirmFirst(`Delete ${printer.name}?`, consequence, "Delete printer", () => change("DELETE", path).then(close));
    }
    return (
      <Form
        submit="Save"
        onSubmit={save}
        onCancel={close}
        aside={<Button kind="danger" icon={Trash2} label="Delete this printer" onPress={remove} />}
      >
        <Input label="Name" name="name" initial={printer.name} required maxLength={100} />
        <Select
          label="Profile"
          name="profile"
          initial={printer.profile}
          choices={profiles.map(({ id, name }) => [id, name])}
          hint="Its make and paper width. A test page shows whether it fits."
        />
        <div class="pair">
          <Select
            label="Fallback"
            name="fallback"
            initial={printer.fallback}
            choices={[["", "None"], ...others]}
            hint="Takes its tickets when it stops."
          />
          <Input
            label="Hand over after (seconds)"
            name="fallbackAfter"
            type="number"
            min={0}
            required
            initial={printer.fallbackAfter}
          />
        </div>
        <Check
          label="Default printer"
          name="default"
          initial={printer.default}
          hint="Gets jobs that name no printer."
        />
        <Check
          label="Keep the logo in its memory"
          name="storeLogo"
          initial={printer.storeLogo}
          hint="Faster over a slow cable. It replaces any pictures that are stored there."
        />
      </Form>
    );
  });
}
