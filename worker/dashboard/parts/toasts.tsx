import { signal } from "@preact/signals";
import { CircleAlert, CircleCheck, Info, X } from "lucide-preact";
import type { VNode } from "preact";

const ICONS = { good: CircleCheck, bad: CircleAlert, plain: Info };
const SHOWN_MS = 6000;

const shown = signal<{ text: string; tone: keyof typeof ICONS } | undefined>(undefined);
let timer: number | undefined;

function dismiss(): void {
  shown.value = undefined;
}

/** Says how an action went. Bad news stays until it is dismissed or replaced. */
export function toast(text: string, tone: keyof typeof ICONS = "good"): void {
  shown.value = { text, tone };
  clearTimeout(timer);
  if (tone !== "bad") timer = setTimeout(dismiss, SHOWN_MS);
}

export function Toasts(): VNode {
  const { text, tone = "plain" } = shown.value ?? {};
  const Icon = ICONS[tone];
  return (
    <div class="toasts" role="status">
      {text && (
        <p class="toast" data-tone={tone}>
          <Icon />
          <span>{text}</span>
          <button type="button" class="button quiet icon" aria-label="Dismiss" onClick={dismiss}>
            <X />
          </button>
        </p>
      )}
    </div>
  );
}
