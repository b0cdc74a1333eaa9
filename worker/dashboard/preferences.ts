import { effect, type Signal, signal } from "@preact/signals";

/** A choice that this browser remembers, unless it forbids storage. */
function remembered(name: string, initial: string): Signal<string> {
  const key = `tillwire.${name}`;
  const choice = signal(initial);
  try {
    choice.value = localStorage.getItem(key) ?? initial;
    localStorage.setItem(key, choice.value);
    effect(() => localStorage.setItem(key, choice.value));
  } catch {}
  return choice;
}

export const theme = remembered("theme", "system");
export const sound = remembered("sound", "off");
export const notifications = remembered("notifications", "off");

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
