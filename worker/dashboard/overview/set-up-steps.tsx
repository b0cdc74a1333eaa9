import { Check } from "lucide-preact";
import type { VNode } from "preact";

const STEPS = ["Name the location", "Connect its computer", "Pick a printer"];

export function SetUpSteps({ at }: { at: number }): VNode {
  return (
    <ol class="steps">
      {STEPS.map((step, index) => (
        <li key={step} aria-current={index === at ? "step" : undefined} data-done={index < at}>
          <span>{index < at ? <Check role="img" aria-label="Done:" /> : index + 1}</span>
          {step}
        </li>
      ))}
    </ol>
  );
}
