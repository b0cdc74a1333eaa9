import type { VNode } from "preact";
import { Input, Select } from "../parts/form.tsx";

export function RegionFields({ timezone, locale }: { timezone: string; locale: string }): VNode {
  const zones = [...new Set([timezone, "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  const choices = zones.map((zone) => [zone, zone.replaceAll("_", " ")] as const);
  return (
    <div class="pair">
      <Select label="Time zone" name="timezone" initial={timezone} choices={choices} />
      <Input label="Language and region" name="locale" initial={locale} required hint="Such as en-GB or de-DE." />
    </div>
  );
}
