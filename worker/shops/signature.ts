import { decodeBase64 } from "../../shared/input/fields.ts";

/** Both platforms sign alike: base64 of the HMAC-SHA256 of the raw body, keyed with the secret as text. */
export async function isAuthentic(body: Uint8Array, signature: string, secret: string): Promise<boolean> {
  if (!/^[A-Za-z0-9+/]{43}=?$/.test(signature)) return false;
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", new TextEncoder().encode(secret), algorithm, false, ["verify"]);
  // Web Crypto compares in constant time.
  return crypto.subtle.verify(algorithm, key, decodeBase64(signature), body);
}
