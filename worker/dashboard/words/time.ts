import { computed, signal } from "@preact/signals";

/** How far the relay's clock is ahead of this device's, which on a wall screen may be far out. */
let skew = 0;

/** The relay's time, once a second. */
export const now = signal(Date.now());

export const minute = computed(() => Math.floor(now.value / 60_000));

function tick(): void {
  now.value = Date.now() + skew;
}
setInterval(tick, 1000);

export function setRelayTime(time: string): void {
  skew = Date.parse(time) - Date.now();
  tick();
}

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return `${seconds} s`;
  if (hours === 0) return `${minutes} min`;
  if (hours >= 48) return `${Math.floor(hours / 24)} days`;
  return hours < 10 && minutes % 60 > 0 ? `${hours} h ${minutes % 60} min` : `${hours} h`;
}

const FORMS = {
  clock: { timeStyle: "short" },
  seconds: { timeStyle: "medium" },
  weekday: { weekday: "short" },
  date: { dateStyle: "medium" },
  moment: { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

const formats = new Map<string, Intl.DateTimeFormat>();

/** In the reader's way of writing times, and in the store's time zone where one is given. */
export function spellTime(time: string | number, form: keyof typeof FORMS, timeZone?: string): string {
  const key = `${form} ${timeZone}`;
  let format = formats.get(key);
  if (!format) {
    try {
      format = new Intl.DateTimeFormat(undefined, { ...FORMS[form], timeZone });
    } catch {
      // The relay may know a zone that is newer than this browser.
      format = new Intl.DateTimeFormat(undefined, FORMS[form]);
    }
    formats.set(key, format);
  }
  return format.format(new Date(time));
}
