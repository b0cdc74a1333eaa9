import type { Migrations } from "../storage/sql.ts";

/** The Directory object's tables. Keys, sessions and pairing codes are stored only as SHA-256 hashes. */
export const DIRECTORY_MIGRATIONS: Migrations = [
  [
    "CREATE TABLE locations (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE keys (id TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE sessions (hash TEXT PRIMARY KEY, holder TEXT NOT NULL, expires_at INTEGER NOT NULL) WITHOUT ROWID",
    "CREATE TABLE pairing_codes (hash TEXT PRIMARY KEY, location TEXT NOT NULL, expires_at INTEGER NOT NULL) WITHOUT ROWID",
    "CREATE TABLE webhooks (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE webhook_standings (webhook TEXT, location TEXT, record TEXT NOT NULL, PRIMARY KEY (webhook, location)) WITHOUT ROWID",
    "CREATE TABLE stale_webhook_copies (version INTEGER PRIMARY KEY AUTOINCREMENT, location TEXT NOT NULL UNIQUE)",
  ],
];
