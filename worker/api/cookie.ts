import { parse, serialize } from "hono/utils/cookie";

/** Over HTTPS the prefix keeps a neighbouring subdomain from planting the cookie. */
const nameFor = (origin: string): string => (origin.startsWith("https:") ? "__Host-tillwire" : "tillwire");

export function sessionCookie(origin: string, token: string, maxAge: number): string {
  const secure = origin.startsWith("https:");
  return serialize(nameFor(origin), token, { path: "/", httpOnly: true, sameSite: "Strict", secure, maxAge });
}

export function readCookie(request: Request, origin: string): string | undefined {
  const name = nameFor(origin);
  return parse(request.headers.get("cookie") ?? "", name)[name] || undefined;
}

/** SameSite lets in other ports and subdomains, so a cookie counts only on requests from the relay's own pages. */
export function isCrossSite({ headers, method }: Request, origin: string): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && !(site === "none" && method === "GET");
  const from = headers.get("origin");
  return from ? from !== origin : method !== "GET" && method !== "HEAD";
}
