// What reaches someone who is not looking at the page: the tab's title and icon, a sound, a notification.
import { effect } from "@preact/signals";
import type { LocationView } from "../api/schemas.ts";
import { go, linkTo } from "./address.ts";
import { notifications, sound } from "./preferences.ts";
import { connection, locations } from "./relay/live.ts";
import { needsHelp, troublesOf } from "./words/health.ts";

const STALE_CHIME_MS = 5000;
let audio: AudioContext | undefined;

export async function chime(): Promise<void> {
  const askedAt = Date.now();
  audio ??= new AudioContext();
  // After a reload the browser holds sound back until the page is touched. By then this one is no news.
  await audio.resume();
  if (Date.now() - askedAt > STALE_CHIME_MS) return;
  for (const [index, frequency] of [880, 660].entries()) {
    const start = audio.currentTime + index * 0.2;
    const tone = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.3, start).exponentialRampToValueAtTime(0.001, start + 0.6);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.6);
  }
}

function notify(location: LocationView): void {
  try {
    const notice = new Notification(location.name, { body: troublesOf(location).join("\n"), tag: location.id });
    notice.onclick = () => {
      focus();
      go(linkTo(location));
    };
  } catch {
    // Phones allow notifications only from a service worker.
  }
}

const MAX_NOTIFICATIONS = 5;

export function watchForTrouble(): void {
  const icon = document.querySelector("link[rel=icon]") as HTMLLinkElement;
  let known: Map<string, string[]> | undefined;
  effect(() => {
    const troubled = [...(locations.value?.values() ?? [])].filter(needsHelp);
    const lost = connection.value === "lost";
    const count = troubled.length;
    document.title = lost ? "(?) Not connected · Tillwire" : count > 0 ? `(${count}) Tillwire` : "Tillwire";
    const wanted = `/dashboard/${lost || count > 0 ? "icon-trouble" : "icon"}.svg`;
    if (!icon.href.endsWith(wanted)) icon.href = wanted;

    const before = known;
    known = locations.value && new Map(troubled.map((location) => [location.id, troublesOf(location)]));
    if (!before) return;
    const worse = troubled.filter(({ id }) => known?.get(id)?.some((trouble) => !before.get(id)?.includes(trouble)));
    if (worse.length > 0 && sound.peek() === "on") void chime();
    if (notifications.peek() === "on") worse.slice(0, MAX_NOTIFICATIONS).forEach(notify);
  });
}
