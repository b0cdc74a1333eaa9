import { LoaderCircle, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { asFailure } from "../relay/request.ts";
import { toast } from "./toasts.tsx";

interface ButtonProps {
  /** While its promise is pending, further presses do nothing. A failure is shown. */
  onPress(): unknown;
  kind?: "primary" | "danger" | "quiet";
  icon?: LucideIcon;
  /** For a button whose text is missing, or does not say what it acts on. */
  label?: string;
  disabled?: boolean;
  children?: ComponentChildren;
}

export function Button({ onPress, kind, icon: Icon, label, disabled, children }: ButtonProps): VNode {
  const [busy, setBusy] = useState(false);
  async function press(): Promise<void> {
    const work = busy ? undefined : onPress();
    if (!(work instanceof Promise)) return;
    setBusy(true);
    await work.catch((error) => toast(asFailure(error).message, "bad"));
    setBusy(false);
  }
  return (
    <button
      type="button"
      class={`button ${kind ?? ""} ${children ? "" : "icon"}`}
      aria-label={label}
      title={children ? undefined : label}
      aria-busy={busy}
      disabled={disabled}
      onClick={press}
    >
      {Icon && (busy ? <LoaderCircle class="spin" /> : <Icon />)}
      {children}
    </button>
  );
}
