// The demo's virtual printers, beside the dashboard. It borrows the dashboard's styles and none of its code.
import { ChevronDown, DoorOpen, Printer, Scissors, ScrollText, Send, Unplug } from "lucide-preact";
import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { PanelPrinter } from "../panel-state.ts";

const BUTTONS = [
  { fault: "paper", icon: ScrollText, cause: "Run out of paper", mend: "Load paper", state: "No paper" },
  { fault: "cover", icon: DoorOpen, cause: "Open the cover", mend: "Close the cover", state: "Cover open" },
  { fault: "plug", icon: Unplug, cause: "Pull the plug", mend: "Plug it in", state: "Off" },
  { fault: "cutter", icon: Scissors, cause: "Jam the cutter", mend: "Free the cutter", state: "Jammed" },
] as const;

const POLL_MS = { open: 150, shut: 1000 };

/** Where there is room for it beside the page. The stylesheet has the same width. */
const docked = matchMedia("(width >= 74rem)");

const storeOnPage = (): string | undefined => /^#\/locations\/([\w-]+)/.exec(location.hash)?.[1];

function Panel(): VNode | null {
  const [printers, setPrinters] = useState<PanelPrinter[]>([]);
  const [open, setOpen] = useState(docked.matches);
  const [choice, choose] = useState({ store: storeOnPage(), path: "" });

  async function ask(method: string, path: string): Promise<void> {
    const signedIn = document.querySelector("header");
    const response = signedIn && (await fetch(`/demo/${path}`, { method }).catch(() => null));
    if (response?.ok) setPrinters(await response.json());
    else if (method === "GET") setPrinters([]);
  }

  useEffect(() => {
    let wanted = true;
    void (async () => {
      while (wanted) {
        if (!document.hidden) await ask("GET", "printers");
        await new Promise((resolve) => setTimeout(resolve, open ? POLL_MS.open : POLL_MS.shut));
      }
    })();
    return () => {
      wanted = false;
    };
  }, [open]);

  useEffect(() => {
    addEventListener("hashchange", () => {
      const store = storeOnPage();
      choose((last) => (store && store !== last.store ? { store, path: "" } : last));
    });
  }, []);

  const printer =
    printers.find(({ path }) => path === choice.path) ??
    printers.find(({ store }) => store === choice.store) ??
    printers[0];
  if (!printer) return null;
  const { path, store, slips, faults, paperLow, hot } = printer;
  const fromButton = faults.plug ? "Off" : BUTTONS.find(({ fault }) => faults[fault])?.state;
  const trouble = fromButton ?? (hot ? "Too hot" : undefined);

  return (
    <aside class="demo" aria-label="Virtual printers" data-open={open}>
      <button type="button" class="demo-head" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Printer />
        Virtual printers
        <span class="tag">Demo</span>
        <ChevronDown />
      </button>
      {open && (
        <>
          <select
            aria-label="Virtual printer"
            value={path}
            onChange={({ currentTarget: { value } }) => choose({ store: value.split("/")[0], path: value })}
          >
            {printers.map(({ path, label }) => (
              <option key={path} value={path}>
                {label}
              </option>
            ))}
          </select>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to scroll it */}
          <section key={path} class="demo-paper" aria-label="Paper" tabIndex={0}>
            {slips.toReversed().map(({ number, picture, text }) => (
              <img key={number} srcset={`${picture} 2x`} alt={text || "A slip with no text"} />
            ))}
          </section>
          <div class="demo-printer" data-light={faults.plug ? "off" : trouble ? "trouble" : "ready"}>
            {trouble ?? (paperLow ? "Paper low" : "Ready")}
          </div>
          <div class="demo-buttons">
            {BUTTONS.map(({ fault, icon: Icon, cause, mend }) => (
              <button
                key={fault}
                type="button"
                class={faults[fault] ? "button destroy" : "button"}
                onClick={() => ask(faults[fault] ? "DELETE" : "PUT", `${path}/${fault}`)}
              >
                <Icon />
                {faults[fault] ? mend : cause}
              </button>
            ))}
            <button type="button" class="button primary" onClick={() => ask("POST", `${store}/orders`)}>
              <Send />
              Send an order
            </button>
          </div>
        </>
      )}
    </aside>
  );
}

render(<Panel />, document.body.appendChild(document.createElement("div")));
