// What people really send, and what they must not, against the deployed bundle on bare workerd.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import iconv from "iconv-lite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { pngFile } from "../shared/image/png-file.ts";
import { descendants } from "../support/processes.ts";
import { openStore, type Relay, startRelay } from "../support/relay.ts";

let relay: Relay;
let store: Awaited<ReturnType<typeof openStore<"counter">>>;

beforeAll(async () => {
  relay = await startRelay();
  store = await openStore(relay, "input", { counter: {} });
});
afterAll(async () => {
  await store?.close();
  await relay?.close();
});

const JSON_TYPE = "application/json";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const FORMS: Record<string, (text: string) => [body: Uint8Array | string, type: string]> = {
  "a byte-order mark": (text) => [`\ufeff${text}`, JSON_TYPE],
  "UTF-16 from PowerShell": (text) => [utf16(`\ufeff${text}`), JSON_TYPE],
  "UTF-16 with no mark": (text) => [utf16(text), JSON_TYPE],
  "big-endian UTF-16": (text) => [utf16(`\ufeff${text}`).swap16(), `${JSON_TYPE}; charset=utf-8`],
  "declared Windows-1252": (text) => [iconv.encode(text, "win1252"), `${JSON_TYPE}; charset=windows-1252`],
  "declared Latin-9": (text) => [iconv.encode(text, "iso-8859-15"), `${JSON_TYPE};Charset="ISO-8859-15"`],
  "curl -d with no JSON type": (text) => [text, "application/x-www-form-urlencoded"],
  CRLF: (text) => [`${text.replaceAll("\n", "\r\n")}\r\n`, JSON_TYPE],
};

describe("input as people send it", () => {
  const picture = pngFile({ width: 64, height: 8, rows: Buffer.alloc(65 * 8) }).toString("base64");
  const job = (data: string, changes: object = {}, fields: object = {}) => ({
    receipt: [
      { type: "text", text: "Crème €6+1 & 100%", align: "center", size: 2, ...changes },
      { type: "image", data },
    ],
    ...fields,
  });
  const printed = async (body: unknown, type = JSON_TYPE) => {
    const reply = await store.api.post("/jobs?wait=30", body, { "content-type": type });
    expect(reply.body).toMatchObject({ state: "printed", warnings: [] });
    return Buffer.from((await store.api.get(`/jobs/${reply.body.id}/preview.png`)).bytes).toString("base64");
  };

  test.each(Object.keys(FORMS))("%s prints the clean job", async (form) => {
    const [body, type] = FORMS[form]?.(JSON.stringify(job(picture), null, 2)) ?? [];
    expect(await printed(body, type)).toBe(await printed(job(picture)));
  });

  test("so do numbers as strings, null for absent, another case, and base64 in lines or as a data URL", async () => {
    const clean = await printed(job(picture));
    const loose = { type: "TEXT", align: "Center", size: "2", bold: null };
    const fields = { printer: null, copies: "1", expiresIn: "600", onUncertain: "HOLD", raw: null };
    expect(await printed(job(picture.replace(/.{20}/g, "$&\r\n"), loose, fields))).toBe(clean);
    expect(await printed(job(`data:image/png;base64,${picture}`))).toBe(clean);
  });

  test.each([
    ["bytes that are not UTF-8", iconv.encode('{"receipt":["Crème"]}', "win1252"), "not valid UTF-8"],
    ["a number with a comma", { receipt: ["x"], expiresIn: "1,234" }, "1,234"],
    ["a misspelled field", { receipt: [{ type: "text", text: "x", blod: true }] }, "blod"],
    ["a misspelled block", { receipt: [{ type: "barcod" }] }, "barcod"],
    ["JSON that breaks off", '{"receipt":["x"', "not valid JSON"],
    ["a bare list", ["x"], "object"],
    ["no body", "", "receipt"],
  ])("%s is named", async (_, body, cause) => {
    const { status, body: problem } = await store.api.post("/jobs", body);
    expect([400, 422]).toContain(status);
    expect(problem.detail).toContain(cause);
  });
});

describe("past a limit", () => {
  const raw = (...parts: (string | number[])[]) => ({
    raw: Buffer.concat(parts.map((part) => Buffer.from(part))).toString("base64"),
  });
  const image = (file: Buffer) => ({ receipt: [{ type: "image", data: file.toString("base64") }] });
  const bomb = () => deflateSync(Buffer.alloc(200_000_000));
  const MACRO = [0x1d, 0x3a];
  const CASES: Record<string, [body: () => unknown, status: number, names: RegExp, path?: string]> = {
    "a body over 1 MiB": [() => ({ receipt: ["x".repeat(1024 * 1024)] }), 413, /1 MiB/],
    "a shop's body over 2 MiB": [() => "x".repeat(2 * 1024 * 1024 + 1), 413, /2 MiB/, "/shops/any/webhook"],
    "2,001 blocks": [() => ({ receipt: Array(2001).fill("") }), 422, /2,?000/],
    "300,000 wrong blocks": [() => ({ receipt: Array(300_000).fill({}) }), 422, /2,?000/],
    "300,000 wrong cells": [() => ({ receipt: [{ type: "row", cells: Array(300_000).fill([]) }] }), 422, /cells/],
    "501 items": [() => ({ id: "1", items: Array(501).fill({ name: "x" }) }), 422, /500/, "/orders"],
    "300,000 wrong items": [() => ({ id: "1", items: Array(300_000).fill({}) }), 422, /500/, "/orders"],
    "11 copies": [() => ({ receipt: ["x"], copies: 11 }), 422, /10/],
    "deep nesting": [() => `{"receipt":${"[".repeat(400_000)}${"]".repeat(400_000)}}`, 400, /nested deeper/],
    "an image over 10 megapixels": [
      () => image(pngFile({ width: 14_000, height: 14_000, deflated: bomb() })),
      422,
      /10 megapixels/,
    ],
    "a picture that inflates to 200 MB": [
      () => image(pngFile({ width: 100, height: 100, deflated: bomb() })),
      422,
      /PNG/,
    ],
    "10 m of feeds": [() => ({ receipt: Array(100).fill({ type: "feed", lines: 100 }) }), 422, /10 m/],
    "10 m of text": [() => ({ receipt: Array(10).fill("word ".repeat(20_000)) }), 422, /10 m/],
    "10 m of drawn text": [() => ({ receipt: Array(5).fill("كلمة ".repeat(20_000)) }), 422, /10 m/],
    "10 m of raw feeds": [() => raw("\x1bd\x7f".repeat(200_000)), 422, /10 m/],
    "a macro that runs on": [
      () => raw(MACRO, "line\n".repeat(400), MACRO, "\x1d^\x7f\x00\x00".repeat(100_000)),
      422,
      /10 m|macro/i,
    ],
  };

  const peakMb = () => {
    const sizes = descendants(relay.process().child.pid).map((pid) =>
      /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8")),
    );
    return Math.max(...sizes.map((size) => Number(size?.[1]) / 1024));
  };

  test.each(Object.keys(CASES))("%s is refused within the platform's memory, and printing goes on", async (name) => {
    const [body, status, names, path = "/jobs"] = CASES[name] ?? [];
    const before = process.platform === "linux" ? peakMb() : 0;
    const { body: problem } = await store.api.post(path, body?.());
    expect(problem).toMatchObject({ status, detail: expect.stringMatching(names as RegExp) });
    if (before) expect(peakMb() - before).toBeLessThan(100);
    expect((await store.api.post("/jobs?wait=30", { receipt: [name] })).body.state).toBe("printed");
  });

  test("the relay's log holds none of it", () => {
    expect(relay.process().output().trim().split("\n")).toEqual([expect.stringContaining("listening")]);
  });
});
