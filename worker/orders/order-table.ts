import type { Sql, SqlValue } from "../storage/sql.ts";
import type { Order } from "./order.ts";

export const ORDER_STATES = ["accepted", "waiting", "canceled", "expired"] as const;

/** What makes an order print once. It holds nothing about the buyer: the content is in the order's jobs. */
export interface OrderRecord {
  /** Absent for an order from the API. */
  shop?: string | undefined;
  id: string;
  number: string;
  state: (typeof ORDER_STATES)[number];
  jobs: string[];
  slips: string[];
  warnings: string[];
  receivedAt: number;
  /** The shop's time of the change that we acted on last. */
  revision?: number | undefined;
  fingerprint?: string | undefined;
  idempotencyKey?: string | undefined;
}

export interface OrderContent {
  order: Order;
  /** Some of its lines had to be left out. */
  incomplete?: boolean | undefined;
  /** It is so old that the record of an earlier printing would be gone. */
  mayRepeat?: boolean | undefined;
}

export interface WaitingOrder {
  seq: number;
  record: OrderRecord;
}

const WAITING = "FROM waiting_orders CROSS JOIN orders USING (seq)";

// A shop's id has no colon.
const keyOf = ({ shop = "", id }: Pick<OrderRecord, "shop" | "id">) => `${shop}:${id}`;

/** An order that prints and is cleaned away writes a row and an index entry, twice. No query reads more as history grows. */
export class OrderTable {
  readonly #sql: Sql;
  #oldest: { kept: number; waiting: number } | undefined;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  #one(clause: string, ...values: SqlValue[]): OrderRecord | undefined {
    const [row] = this.#sql.run<{ record: string }>(`SELECT record ${clause}`, ...values);
    return row && JSON.parse(row.record);
  }

  find(order: Pick<OrderRecord, "shop" | "id">): OrderRecord | undefined {
    return this.#one("FROM orders WHERE key = ?", keyOf(order));
  }

  withKey(idempotencyKey: string): OrderRecord | undefined {
    return this.#one("FROM orders WHERE idempotency_key = ?", idempotencyKey);
  }

  /** A changed order moves to the end of the table, so that the table stays sorted by when rows may go. */
  put(record: OrderRecord, now: number, waiting?: OrderContent): OrderRecord {
    const key = keyOf(record);
    this.#sql.run("DELETE FROM waiting_orders WHERE seq = (SELECT seq FROM orders WHERE key = ?)", key);
    this.#sql.run(
      "INSERT OR REPLACE INTO orders (key, idempotency_key, changed_at, record) VALUES (?, ?, ?, ?)",
      key,
      record.idempotencyKey ?? null,
      now,
      JSON.stringify(record),
    );
    if (waiting) {
      this.#sql.run("INSERT INTO waiting_orders SELECT seq, ? FROM orders WHERE key = ?", JSON.stringify(waiting), key);
    }
    this.#oldest = undefined;
    return record;
  }

  /** Notes a later change in the shop, which a cancellation must then be newer than. */
  revise(record: OrderRecord, revision: number | undefined): void {
    if (revision === undefined || revision <= (record.revision ?? 0)) return;
    this.#sql.run("UPDATE orders SET record = ? WHERE key = ?", JSON.stringify({ ...record, revision }), keyOf(record));
  }

  /** Oldest first. */
  waiting(after: number, limit: number): WaitingOrder[] {
    return this.#sql
      .run<{ seq: number; record: string }>(
        `SELECT seq, record ${WAITING} WHERE seq > ? ORDER BY seq LIMIT ?`,
        after,
        limit,
      )
      .map(({ seq, record }) => ({ seq, record: JSON.parse(record) }));
  }

  /** Nothing once the order has stopped waiting. */
  content({ seq }: WaitingOrder): OrderContent | undefined {
    const [row] = this.#sql.run<{ content: string }>("SELECT content FROM waiting_orders WHERE seq = ?", seq);
    return row && JSON.parse(row.content);
  }

  /** When the oldest order was last changed, and when the oldest that waits was received; `Infinity` for none. */
  oldest(): { kept: number; waiting: number } {
    this.#oldest ??= {
      kept:
        this.#sql.run<{ at: number }>("SELECT changed_at AS at FROM orders ORDER BY seq LIMIT 1")[0]?.at ?? Infinity,
      waiting: this.waiting(0, 1)[0]?.record.receivedAt ?? Infinity,
    };
    return this.#oldest;
  }

  deleteUntil(cutoff: number, limit: number): void {
    const batch = "SELECT seq FROM orders ORDER BY seq LIMIT ?";
    this.#sql.run(`DELETE FROM orders WHERE seq IN (${batch}) AND changed_at <= ?`, limit, cutoff);
    this.#oldest = undefined;
  }
}
