import type { VNode } from "preact";
import { Input, Select } from "../parts/form.tsx";
import { zoneName } from "../words/zones.ts";

export function RegionFields({ timezone, locale }: { timezone: string; locale: string }): VNode {
  const others = ["UTC", ...Intl.supportedValuesOf("timeZone")].filter((zone) => zoneName(zone) !== zoneName(timezone));
  const choices = [...new Set([timezone, ...others])].map((zone) => [zone, zoneName(zone)] as const);
  choices.sort(([, one], [, other]) => one.localeCompare(other));
  return (
    <div class="pair">
      <Select label="Time zone" name="timezone" initial={timezone} choices={choices} />
      <Input label="Language and region" name="locale" initial={locale} required hint="Such as en-GB or de-DE." />
    </div>
  );
}
