// The page's place is kept after the `#`, so the relay serves one file for all of them.
import { signal } from "@preact/signals";

const segments = (): string[] => location.hash.split("/").slice(1);

/** `#/locations/main-street/jobs` is `["locations", "main-street", "jobs"]`. */
export const place = signal(segments());

addEventListener("hashchange", () => {
  place.value = segments();
});

export function linkTo({ id }: { id: string }, ...rest: string[]): string {
  return ["#/locations", id, ...rest].join("/");
}

export function go(link: string): void {
  location.hash = link;
}

/** Takes the token of a sign-in link out of the address bar and of the tab's history. */
export function takeToken(): string | undefined {
  const token = /^#token=(.*)/.exec(location.hash)?.[1];
  if (token === undefined) return undefined;
  history.replaceState(null, "", location.pathname);
  place.value = [];
  // A `+` is part of many tokens, and here is not a space.
  return new URLSearchParams(`token=${token.replaceAll("+", "%2B")}`).get("token") ?? "";
}
