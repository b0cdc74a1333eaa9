// Which locations a key or a webhook is for.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Caller, Role } from "../../api/access.ts";
import { Checks, type Entries, Select } from "../parts/form.tsx";
import { locations } from "../relay/live.ts";
import { Failure, session } from "../relay/request.ts";

const ROLE_NAMES: Record<Role, string> = { view: "View", print: "Print", admin: "Admin" };
const MAX_NAMED = 3;

export function reachInWords(ids: string[] | null): string {
  if (!ids) return "All locations";
  if (ids.length === 0 || ids.length > MAX_NAMED) return `${ids.length} locations`;
  return ids.map((id) => locations.value?.get(id)?.name ?? id).join(", ");
}

export function grantInWords({ role, locations }: Pick<Caller, "role" | "locations">): string {
  return `${ROLE_NAMES[role]} · ${reachInWords(locations)}`;
}

export function ReachFields(): VNode {
  const [some, setSome] = useState(false);
  const known = [...(locations.value?.values() ?? [])].sort((a, b) => a.name.localeCompare(b.name));
  const all = session.value?.locations ? "All of your locations" : "All locations, later ones too";
  return (
    <>
      <Select
        label="Locations"
        name="reach"
        choices={[
          ["all", all],
          ["some", "Only some"],
        ]}
        onChoose={(reach) => setSome(reach === "some")}
      />
      {some && <Checks legend="Which ones" name="locations" choices={known.map(({ id, name }) => [id, name])} />}
    </>
  );
}

export function reachIn(form: Entries): string[] | undefined {
  if (form.text("reach") === "all") return session.value?.locations ?? undefined;
  if (!form.has("locations")) throw new Failure("Tick at least one location.");
  return form.all("locations");
}
