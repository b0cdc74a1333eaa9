import { MINUTE } from "../../shared/time.ts";
import { randomText, sha256 } from "../secrets.ts";
import type { Sql } from "../storage/sql.ts";

const CODE_LIFE = 15 * MINUTE;
/** Wrong guesses a minute. A code has 40 bits, so at these rates one in a billion is guessed in its life. */
const GUESSES = { perAddress: 10, inAll: 60 };

/** As typed by a person: any case, any spacing, and O for 0 or I and L for 1. */
const hashOf = (code: string): Promise<string> =>
  sha256(
    code
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[^a-z0-9]/g, "")
      .replace(/o/g, "0")
      .replace(/[il]/g, "1"),
  );

export class PairingCodes {
  readonly #sql: Sql;
  /** In memory, so that guessing cannot use up the quota of rows written. It lasts while the guessing keeps the object awake. */
  #wrong: { address: string; at: number }[] = [];

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  async create(location: string): Promise<{ code: string; expiresAt: number }> {
    const code = `${randomText(4)}-${randomText(4)}`.toUpperCase();
    const hash = await hashOf(code);
    const expiresAt = Date.now() + CODE_LIFE;
    this.#sql.run("DELETE FROM pairing_codes WHERE expires_at <= ?", Date.now());
    this.#sql.run("INSERT INTO pairing_codes VALUES (?, ?, ?)", hash, location, expiresAt);
    return { code, expiresAt };
  }

  /** Uses the code up and gives its location; nothing for a wrong code, and `false` after too many of those. */
  async redeem(code: string, address: string): Promise<string | undefined | false> {
    const hash = await hashOf(code);
    const now = Date.now();
    this.#wrong = this.#wrong.filter(({ at }) => at > now - MINUTE);
    const own = this.#wrong.filter((guess) => guess.address === address);
    if (own.length >= GUESSES.perAddress || this.#wrong.length >= GUESSES.inAll) return false;
    const take = "DELETE FROM pairing_codes WHERE hash = ? AND expires_at > ? RETURNING location";
    const location = this.#sql.run<{ location: string }>(take, hash, now)[0]?.location;
    if (!location) this.#wrong.push({ address, at: now });
    return location;
  }

  forgetLocation(location: string): void {
    this.#sql.run("DELETE FROM pairing_codes WHERE location = ?", location);
  }
}
