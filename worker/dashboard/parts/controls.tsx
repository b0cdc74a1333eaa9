// Controls that change what a page shows, outside any form.
import { Search as SearchIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { type Choices, Options } from "./form.tsx";

interface Control<T> {
  label: string;
  value: T;
  onChange(value: T): void;
}

export function Search({ label, value, onChange }: Control<string>): VNode {
  return (
    <div class="search">
      <SearchIcon />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <kbd title="Press / to search">/</kbd>
    </div>
  );
}

export function Segments<T>(props: Control<T> & { choices: (readonly [T, ComponentChildren])[] }): VNode {
  return (
    <fieldset class="segments" aria-label={props.label}>
      {props.choices.map(([value, label]) => (
        <button key={value} type="button" aria-pressed={value === props.value} onClick={() => props.onChange(value)}>
          {label}
        </button>
      ))}
    </fieldset>
  );
}

export function Picker({ label, value, onChange, choices }: Control<string> & { choices: Choices }): VNode {
  return (
    <select class="picker" aria-label={label} onChange={(event) => onChange(event.currentTarget.value)}>
      <Options choices={choices} chosen={value} />
    </select>
  );
}
