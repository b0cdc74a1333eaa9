import { signal } from "@preact/signals";
import { type Access, hasAccess } from "../../api/access.ts";
import { takeToken } from "../address.ts";
import { asFailure, Failure, request, session } from "./request.ts";

/** Why the sign-in page is showing, when the visitor did not ask for it. */
export const signInNotice = signal<string | undefined>(undefined);

export function may(access: Access): boolean {
  return !!session.value && hasAccess(session.value, access);
}

export async function signIn(pasted: string): Promise<void> {
  const token = pasted.trim();
  // Other characters cannot go in a header, and `fetch` would fail as if the network had.
  if (!/^[ -~]+$/.test(token)) throw new Failure("That is not a token or key. Check what was pasted.");
  session.value = await (await request("POST", "/v1/session", undefined, token)).json();
  signInNotice.value = undefined;
}

export async function signOut(): Promise<void> {
  await request("DELETE", "/v1/session");
  session.value = null;
  signInNotice.value = undefined;
}

const RETRY_MS = 3000;

async function askWhoThisIs(): Promise<void> {
  try {
    session.value = await (await request("GET", "/v1/session")).json();
    signInNotice.value = undefined;
  } catch (error) {
    if (session.value !== undefined) return;
    // A wall screen has nobody to reload it.
    signInNotice.value = asFailure(error).message;
    setTimeout(askWhoThisIs, RETRY_MS);
  }
}

function followSignInLink(): boolean {
  const token = takeToken();
  if (token === undefined) return false;
  session.value = undefined;
  signIn(token).catch((error) => {
    session.value = null;
    signInNotice.value = `That sign-in link does not work. ${asFailure(error).message}`;
  });
  return true;
}

export function resumeSession(): void {
  addEventListener("hashchange", followSignInLink);
  if (!followSignInLink()) void askWhoThisIs();
}
