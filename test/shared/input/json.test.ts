import { describe, expect, test } from "vitest";
import * as z from "zod";
import { check, readJson } from "../../../shared/input/json.ts";

const json = '{\r\n"name": "Crème €"\r\n}';
const utf16be = (text: string) => Buffer.from(text, "utf16le").swap16();
const message = (bytes: Uint8Array, charset?: string) => {
  const read = readJson(bytes, charset);
  return read.ok ? "accepted" : read.errors[0]?.message;
};

describe("JSON as people save it", () => {
  test.each([
    ["UTF-8", Buffer.from(json), undefined],
    ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${json}`), undefined],
    ["a byte-order mark against the declared charset", Buffer.from(`\ufeff${json}`), "iso-8859-1"],
    ["UTF-16 from PowerShell", Buffer.from(`\ufeff${json}`, "utf16le"), "utf-8"],
    ["UTF-16 with no mark", Buffer.from(json, "utf16le"), undefined],
    ["big-endian UTF-16", utf16be(`\ufeff${json}`), undefined],
    ["big-endian UTF-16 with no mark", utf16be(json), undefined],
    ["a declared legacy charset", Buffer.from(json.replace("€", "\xa4"), "latin1"), "iso-8859-15"],
  ])("%s gives the same value", (_, bytes, charset) => {
    expect(readJson(bytes, charset)).toEqual({ ok: true, value: { name: "Crème €" } });
  });

  test("what cannot be read is refused by its cause", () => {
    expect(message(Buffer.from('"Crème"', "latin1"))).toMatch(/not valid UTF-8.*charset/);
    expect(message(Buffer.from("{}"), "klingon")).toMatch(/"klingon" is not supported/);
    expect(message(Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]))).toMatch(/UTF-32/);
    expect(message(Buffer.from(" "))).toMatch(/nothing/);
    expect(message(Buffer.from("<order/>"))).toMatch(/XML/);
    expect(message(Buffer.from("'{a:1}'"))).toMatch(/single quote/);
    expect(message(Buffer.from("[".repeat(200_000) + "]".repeat(200_000)))).toMatch(/limit of 64 levels/);
  });
});

test("errors name the field by its path", () => {
  const schema = z.object({ rows: z.array(z.union([z.string(), z.strictObject({ text: z.string() })])) });
  expect(check(schema, { rows: ["a", { txet: "b" }] })).toEqual({
    ok: false,
    errors: [
      { path: "rows[1].text", message: "This is required." },
      { path: "rows[1].txet", message: 'There is no field "txet" here. Did you mean "text"?' },
    ],
  });
});
