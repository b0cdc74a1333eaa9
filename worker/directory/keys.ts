import { DAY } from "../../shared/time.ts";
import { ADMIN_TOKEN_HOLDER, type Caller } from "../api/access.ts";
import { iso } from "../api/answer.ts";
import type { KeyView } from "../api/schemas.ts";
import { newToken, randomText, sha256 } from "../secrets.ts";
import type { Sql, SqlValue } from "../storage/sql.ts";

const SESSION_LIFE = 30 * DAY;

/** API keys, and the browser sessions that stand for them. */
export class Keys {
  readonly #sql: Sql;
  readonly #adminHash: string;

  constructor(sql: Sql, adminHash: string) {
    this.#sql = sql;
    this.#adminHash = adminHash;
  }

  #select(clause: string, ...values: SqlValue[]): KeyView[] {
    return this.#sql
      .run<{ record: string }>(`SELECT record FROM keys ${clause}`, ...values)
      .map(({ record }) => JSON.parse(record));
  }

  async create(grant: Pick<KeyView, "name" | "role" | "locations" | "createdBy">): Promise<KeyView & { key: string }> {
    const key = newToken("twk");
    const hash = await sha256(key);
    const view: KeyView = { id: `key_${randomText(10)}`, ...grant, createdAt: iso(Date.now()) };
    this.#sql.run("INSERT INTO keys VALUES (?, ?, ?)", view.id, hash, JSON.stringify(view));
    return { ...view, key };
  }

  all(): KeyView[] {
    return this.#select("").sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  get(id: string): KeyView | undefined {
    return this.#select("WHERE id = ?", id)[0];
  }

  delete(id: string): void {
    this.#sql.run("DELETE FROM keys WHERE id = ?", id);
    this.#sql.run("DELETE FROM sessions WHERE holder = ?", id);
  }

  /** A later location with the same id must not inherit keys. */
  forgetLocation(location: string): void {
    const affected = this.all().filter(({ locations }) => locations?.includes(location));
    for (const key of affected) {
      const locations = key.locations?.filter((id) => id !== location) ?? [];
      if (locations.length === 0) this.delete(key.id);
      else this.#sql.run("UPDATE keys SET record = ? WHERE id = ?", JSON.stringify({ ...key, locations }), key.id);
    }
  }

  /** A session is held by a key's id or by the admin token's hash, so that it ends with either. */
  async signIn(key: string | null): Promise<{ token: string; seconds: number }> {
    const token = newToken("tws");
    const hash = await sha256(token);
    this.#sql.run("DELETE FROM sessions WHERE expires_at <= ?", Date.now());
    this.#sql.run("INSERT INTO sessions VALUES (?, ?, ?)", hash, key ?? this.#adminHash, Date.now() + SESSION_LIFE);
    return { token, seconds: SESSION_LIFE / 1000 };
  }

  signOut(hash: string): void {
    this.#sql.run("DELETE FROM sessions WHERE hash = ?", hash);
  }

  /** `hash` is that of the admin token, of a key or of a session's token. */
  identify(hash: string): Caller | undefined {
    const live = "SELECT holder FROM sessions WHERE hash = ? AND expires_at > ?";
    const holder = this.#sql.run<{ holder: string }>(live, hash, Date.now())[0]?.holder;
    if (hash === this.#adminHash || holder === this.#adminHash) return ADMIN_TOKEN_HOLDER;
    return callerWith(holder ? this.get(holder) : this.#select("WHERE hash = ?", hash)[0]);
  }

  holderOf(id: string): Caller | undefined {
    return callerWith(this.get(id));
  }
}

function callerWith(key: KeyView | undefined): Caller | undefined {
  return key && { key: key.id, name: key.name, role: key.role, locations: key.locations };
}
