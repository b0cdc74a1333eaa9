import { directoryOf, type Env } from "../env.ts";
import { sha256 } from "../secrets.ts";
import { ADMIN_TOKEN_HOLDER, type Caller } from "./access.ts";
import type { Answer } from "./answer.ts";
import { isCrossSite, readCookie } from "./cookie.ts";
import { problem } from "./problem.ts";
import { withRetries } from "./retry.ts";

/** How long a key is trusted without asking the Directory, and so how long a revoked one may still work. */
const TRUST_MS = 5000;
const MAX_TRUSTED = 10_000;
const KEY_FORMAT = /^twk_[0-9a-z]{40}$/;

const trusted = new Map<string, { caller: Caller; until: number }>();
let admin: { token: string; hash: string } | undefined;

export async function adminTokenHash({ TILLWIRE_ADMIN_TOKEN: token = "" }: Env): Promise<string> {
  if (admin?.token !== token) admin = { token, hash: await sha256(token.trim()) };
  return admin.hash;
}

export function bearerToken(request: Request): string | undefined {
  return /^Bearer\s+(.+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
}

export function forgetCredential(hash: string): void {
  trusted.delete(hash);
}

/** Makes this isolate ask again. Others catch up within `TRUST_MS`. */
export function forgetAllCredentials(): void {
  trusted.clear();
}

export async function authenticate(env: Env, request: Request, origin: string): Promise<Caller | Answer> {
  const token = bearerToken(request);
  const cookie = request.headers.has("authorization") ? undefined : readCookie(request, origin);
  const credential = token ?? cookie;
  if (!credential) return problem("unauthorized", 'Send the admin token or an API key as "Authorization: Bearer ...".');
  if (cookie && isCrossSite(request, origin))
    return problem("cross_site", "The sign-in cookie works only from the relay's own pages.");

  const hash = await sha256(credential);
  if (token && sameHash(hash, await adminTokenHash(env))) return ADMIN_TOKEN_HOLDER;
  const caller = cookie || KEY_FORMAT.test(credential) ? await lookUp(env, hash) : undefined;
  return (
    caller ??
    problem("unauthorized", cookie ? "The session has ended. Sign in again." : "This key is wrong, or was revoked.")
  );
}

function sameHash(a: string, b: string): boolean {
  const encoder = new TextEncoder();
  return crypto.subtle.timingSafeEqual(encoder.encode(a), encoder.encode(b));
}

async function lookUp(env: Env, hash: string): Promise<Caller | undefined> {
  const now = Date.now();
  const known = trusted.get(hash);
  if (known && now < known.until) return known.caller;
  const caller = await withRetries(() => directoryOf(env).identify(hash));
  if (!caller) return undefined;
  if (trusted.size >= MAX_TRUSTED) trusted.clear();

  trusted.set(hash, { caller, until: now + TRUST_MS });
  return caller;
}
