import { Check, Copy } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./button.tsx";

export function Copyable({ what, text }: { what: string; text: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    if (code.current) getSelection()?.selectAllChildren(code.current);
    // A relay on plain HTTP in a store's network has no clipboard API.
    if (navigator.clipboard) await navigator.clipboard.writeText(text);
    else document.execCommand("copy");
    setCopied(text);
  }
  const verb = copied === text ? "Copied" : "Copy";
  return (
    <div class="copyable">
      <code ref={code}>{text}</code>
      <Button icon={copied === text ? Check : Copy} label={`${verb} ${what}`} onPress={copy}>
        {verb}
      </Button>
    </div>
  );
}
