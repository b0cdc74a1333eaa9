import { type ComponentChildren, createContext, type InputHTMLAttributes, type VNode } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { asFailure, type Failure } from "../relay/request.ts";
import { Notice } from "./notice.tsx";

/** What a form holds, by the fields' names. */
export interface Entries {
  text(name: string): string;
  has(name: string): boolean;
  all(name: string): string[];
  /** A field of values between commas. */
  list(name: string): string[];
}

function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  const text = (name: string) => String(data.get(name) ?? "").trim();
  return {
    text,
    has: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
    list: (name) =>
      text(name)
        .split(/\s*,\s*/)
        .filter(Boolean),
  };
}

const FieldErrors = createContext<Failure["errors"]>([]);

interface FormProps {
  submit: string;
  danger?: boolean;
  onSubmit(entries: Entries): Promise<unknown>;
  onEdit?(entries: Entries): void;
  onCancel?(): void;
  /** A further button, set apart from these. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

/** Fields are named as the API names them, so that each refusal appears under its field. What was typed stays. */
export function Form({ submit, danger, onSubmit, onEdit, onCancel, aside, children }: FormProps): VNode {
  const [busy, setBusy] = useState(false);
  const [refusal, refuse] = useState<{ failure: Failure; atField: boolean }>();
  async function send(form: HTMLFormElement): Promise<void> {
    setBusy(true);
    refuse(undefined);
    try {
      await onSubmit(entriesOf(form));
    } catch (error) {
      const failure = asFailure(error);
      const field = form.querySelector<HTMLElement>(`.field [name="${CSS.escape(failure.errors[0]?.path ?? "")}"]`);
      field?.closest("details")?.setAttribute("open", "");
      field?.focus();
      refuse({ failure, atField: !!field });
    }
    setBusy(false);
  }
  return (
    <form
      class="form"
      onInput={(event) => onEdit?.(entriesOf(event.currentTarget))}
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) void send(event.currentTarget);
      }}
    >
      <FieldErrors.Provider value={refusal?.failure.errors ?? []}>{children}</FieldErrors.Provider>
      {refusal && !refusal.atField && <Notice tone="bad">{refusal.failure.message}</Notice>}
      <div class="form-actions">
        {aside && <div>{aside}</div>}
        {onCancel && (
          <button type="button" class="button" onClick={onCancel}>
            Go back
          </button>
        )}
        <button type="submit" class={`button ${danger ? "destroy" : "primary"}`} aria-busy={busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

interface FieldProps {
  label: string;
  name: string;
  hint?: ComponentChildren;
  /** At first. What is typed later belongs to the form. */
  initial?: string | number | null | undefined;
}

interface Wiring {
  id: string;
  name: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

function Field({ label, name, hint, control }: FieldProps & { control(wiring: Wiring): VNode }): VNode {
  const id = useId();
  const error = useContext(FieldErrors).find(({ path }) => path === name)?.message;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {control({ id, name, "aria-describedby": `${id}-hint`, "aria-invalid": !!error })}
      <p id={`${id}-hint`} class={error ? "field-error" : "hint"} role={error ? "alert" : undefined}>
        {error ?? hint}
      </p>
    </div>
  );
}

export function Input({ label, name, hint, initial, ...rest }: FieldProps & InputHTMLAttributes): VNode {
  const control = (wiring: Wiring) => (
    <input autocomplete="off" defaultValue={String(initial ?? "")} {...rest} {...wiring} />
  );
  return <Field label={label} name={name} hint={hint} control={control} />;
}

export function Lines({ placeholder, ...field }: FieldProps & { placeholder?: string }): VNode {
  const control = (wiring: Wiring) => (
    <textarea rows={3} dir="auto" placeholder={placeholder} defaultValue={String(field.initial ?? "")} {...wiring} />
  );
  return <Field {...field} control={control} />;
}

export type Choices = readonly (readonly [value: string, label: string])[];

export function Options({ choices, chosen }: { choices: Choices; chosen?: unknown }): VNode {
  return (
    <>
      {choices.map(([value, label]) => (
        <option key={value} value={value} selected={value === chosen}>
          {label}
        </option>
      ))}
    </>
  );
}

export function Select({
  choices,
  onChoose,
  ...field
}: FieldProps & { choices: Choices; onChoose?(value: string): void }): VNode {
  const control = (wiring: Wiring) => (
    <select {...wiring} onChange={(event) => onChoose?.(event.currentTarget.value)}>
      <Options choices={choices} chosen={field.initial} />
    </select>
  );
  return <Field {...field} control={control} />;
}

export function Check(props: Omit<FieldProps, "initial"> & { initial?: boolean | undefined; value?: string }): VNode {
  return (
    <label class="check">
      <input type="checkbox" name={props.name} value={props.value ?? "on"} defaultChecked={props.initial} />
      <span>
        <bdi>{props.label}</bdi>
        {props.hint && <span class="hint">{props.hint}</span>}
      </span>
    </label>
  );
}

export function Checks(props: { legend: string; name: string; choices: Choices; initial?: readonly string[] }): VNode {
  return (
    <fieldset>
      <legend>{props.legend}</legend>
      <div class="checks">
        {props.choices.map(([value, label]) => (
          <Check key={value} name={props.name} value={value} label={label} initial={props.initial?.includes(value)} />
        ))}
      </div>
    </fieldset>
  );
}
