import { KeyRound, type LucideIcon, MapPinOff, SquareCode, Store, Webhook, WifiOff } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Access } from "../api/access.ts";
import { AccountMenu } from "./account/account-menu.tsx";
import { Keys } from "./account/keys.tsx";
import { SignIn, Starting } from "./account/sign-in.tsx";
import { Webhooks } from "./account/webhooks.tsx";
import { place } from "./address.ts";
import { LocationPage } from "./location/location-page.tsx";
import { Overview } from "./overview/overview.tsx";
import { closeDialogs, Dialogs } from "./parts/dialog.tsx";
import { Empty, Skeleton } from "./parts/layout.tsx";
import { Toasts } from "./parts/toasts.tsx";
import { Playground } from "./playground/playground.tsx";
import { connection, locations, lostSince } from "./relay/live.ts";
import { session } from "./relay/request.ts";
import { may } from "./relay/session.ts";
import { spellTime } from "./words/time.ts";

const SECTIONS: { id: string; label: string; icon: LucideIcon; access: Access; page(): VNode }[] = [
  { id: "locations", label: "Locations", icon: Store, access: "key", page: Overview },
  { id: "playground", label: "Playground", icon: SquareCode, access: "key", page: Playground },
  { id: "keys", label: "Keys", icon: KeyRound, access: "admin", page: Keys },
  { id: "webhooks", label: "Webhooks", icon: Webhook, access: "admin", page: Webhooks },
];

const CONNECTION = { connecting: "Connecting", live: "Live", lost: "Not connected" };

export function App(): VNode {
  if (session.value === undefined) return <Starting />;
  return session.value ? <Shell /> : <SignIn />;
}

function Shell(): VNode {
  const [first, id] = place.value;
  const current = first || "locations";
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    main.current?.focus();
    scrollTo(0, 0);
    return closeDialogs;
  }, [current, id]);
  useLayoutEffect(() => {
    addEventListener("keydown", focusSearch);
    return () => removeEventListener("keydown", focusSearch);
  }, []);

  return (
    <>
      <header class="top">
        <div class="bar">
          <a class="brand" href="#/">
            <img src="/dashboard/icon.svg" alt="" />
            Tillwire
          </a>
          <nav class="sections" aria-label="Main">
            {SECTIONS.filter(({ access }) => may(access)).map(({ id, label, icon: Icon }) => (
              <a key={id} href={`#/${id}`} aria-current={id === current ? "page" : undefined}>
                <Icon />
                {label}
              </a>
            ))}
          </nav>
          <span class="connection" data-state={connection.value}>
            {CONNECTION[connection.value]}
          </span>
          <AccountMenu />
        </div>
        {connection.value === "lost" && locations.value && (
          <p class="lost" role="alert">
            <WifiOff />
            <span>
              <strong>Connection lost.</strong> What you see is from {spellTime(lostSince.value, "seconds")} and may be
              wrong. Trying again…
            </span>
          </p>
        )}
      </header>
      <main ref={main} tabIndex={-1} class={current === "locations" && !id ? "wide" : ""}>
        <Page section={current} id={id} />
      </main>
      <Dialogs />
      <Toasts />
    </>
  );
}

function Page({ section, id }: { section: string; id: string | undefined }): VNode {
  if (!locations.value) {
    if (connection.value !== "lost") return <Skeleton />;
    const about = "The dashboard needs a WebSocket to the relay. A proxy in between must pass it on. Trying again…";
    return <Empty icon={WifiOff} title={<h1>Cannot connect</h1>} about={about} />;
  }
  const found = SECTIONS.find(({ id, access }) => id === section && may(access));
  if (found && !id) return <found.page />;
  const location = section === "locations" && locations.value.get(id ?? "");
  if (location) return <LocationPage key={id} location={location} />;
  return (
    <Empty
      icon={MapPinOff}
      title={<h1>There is no such page</h1>}
      about="It may have been deleted, or your key may not reach it."
      actions={
        <a class="button" href="#/">
          See your locations
        </a>
      }
    />
  );
}

function focusSearch(event: KeyboardEvent): void {
  if (event.key !== "/" || (event.target as Element).matches("input, textarea, select")) return;
  event.preventDefault();
  document.querySelector<HTMLElement>("input[type=search]")?.focus();
}
