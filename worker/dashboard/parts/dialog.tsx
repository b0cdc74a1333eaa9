import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./button.tsx";
import { Copyable } from "./copy.tsx";
import { Form } from "./form.tsx";
import { Toasts } from "./toasts.tsx";

interface DialogProps {
  title: string;
  onClose(): void;
  /** A tall panel at the side, for reading rather than answering. */
  sheet?: boolean;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, sheet, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("input, select, textarea")?.focus();
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} class={sheet ? "sheet" : ""} aria-labelledby={heading} onClose={onClose}>
      <div class="dialog-head">
        <h2 id={heading}>{title}</h2>
        <Button kind="quiet" icon={X} label="Close" onPress={onClose} />
      </div>
      <div class="dialog-body">{children}</div>
      {/* The page behind is out of a screen reader's reach while this is open. */}
      <Toasts />
    </dialog>
  );
}

/** What is open above the page, innermost last. */
const opened = signal<{ key: number; content: VNode }[]>([]);
let lastKey = 0;

export function openDialog(title: string, body: (close: () => void) => ComponentChildren): void {
  const key = ++lastKey;
  const close = () => {
    opened.value = opened.value.filter((dialog) => dialog.key !== key);
  };
  const content = (
    <Dialog key={key} title={title} onClose={close}>
      {body(close)}
    </Dialog>
  );
  opened.value = [...opened.value, { key, content }];
}

export function closeDialogs(): void {
  opened.value = [];
}

export function Dialogs(): VNode {
  return <>{opened.value.map(({ content }) => content)}</>;
}

/** Asks before something that cannot be undone. */
export function confirmFirst(question: string, consequence: string, verb: string, act: () => Promise<unknown>): void {
  openDialog(question, (close) => (
    <Form submit={verb} danger onCancel={close} onSubmit={() => act().then(close)}>
      <p>{consequence}</p>
    </Form>
  ));
}

/** For a secret that the relay gives only once. */
export function showSecret(what: string, secret: string, use: string): void {
  openDialog(`Copy the ${what} now`, (close) => (
    <Form submit="I have copied it" onSubmit={async () => close()}>
      <p>It is shown only this once. {use}</p>
      <Copyable what={what} text={secret} />
    </Form>
  ));
}
