import type { Migrations } from "../storage/sql.ts";

/** The Location object's tables. Every index is partial where it can be: each entry costs a row written. */
export const LOCATION_MIGRATIONS: Migrations = [
  [
    "CREATE TABLE settings (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE agents (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE printers (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE logo (id INTEGER PRIMARY KEY, image BLOB NOT NULL)",
    "CREATE TABLE event_pages (page INTEGER PRIMARY KEY, last_id INTEGER NOT NULL, last_at INTEGER NOT NULL, tally TEXT NOT NULL, lines TEXT NOT NULL)",
    "CREATE TABLE documents (seq INTEGER PRIMARY KEY, content NOT NULL)",
    `CREATE TABLE jobs (
      seq INTEGER PRIMARY KEY, printer TEXT NOT NULL, place INTEGER NOT NULL, state TEXT NOT NULL,
      expires_at INTEGER NOT NULL, finished_at INTEGER, reference TEXT, idempotency_key TEXT, awaited_from TEXT,
      record TEXT NOT NULL
    )`,
    "CREATE INDEX jobs_in_line ON jobs (printer, place) WHERE finished_at IS NULL",
    "CREATE INDEX jobs_expiring ON jobs (expires_at) WHERE state = 'queued'",
    "CREATE INDEX jobs_unprinted ON jobs (state) WHERE state IN ('uncertain', 'failed', 'expired', 'canceled')",
    "CREATE INDEX jobs_by_reference ON jobs (reference) WHERE reference IS NOT NULL",
    "CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL",
    "CREATE INDEX jobs_awaited ON jobs (awaited_from) WHERE awaited_from IS NOT NULL",
    "CREATE TABLE shops (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    `CREATE TABLE orders (
      seq INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, idempotency_key TEXT, changed_at INTEGER NOT NULL,
      record TEXT NOT NULL
    )`,
    "CREATE UNIQUE INDEX orders_by_idempotency_key ON orders (idempotency_key) WHERE idempotency_key IS NOT NULL",
    "CREATE TABLE waiting_orders (seq INTEGER PRIMARY KEY, content TEXT NOT NULL)",
  ],
];
