/** Crockford's base 32: no I, L, O or U, so nothing is misread. */
const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** Five random bits a character. */
export function randomText(length: number): string {
  return crypto.getRandomValues(new Uint8Array(length)).reduce((text, byte) => text + ALPHABET[byte & 31], "");
}

export function newToken(prefix: string): string {
  return `${prefix}_${randomText(40)}`;
}

/**
 * Tokens are stored and compared only as this hash. They are random, so no slow hash is needed, and
 * the time that a comparison of hashes takes says nothing about the token.
 */
export async function sha256(content: string | Uint8Array): Promise<string> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return digest.reduce((text, byte) => text + HEX[byte], "");
}
