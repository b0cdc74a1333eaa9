import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../../shared/escpos/commands.ts";
import { BARCODES } from "./manual/barcodes.ts";
import { IMAGES } from "./manual/images.ts";
import { KANJI } from "./manual/kanji.ts";
import { MECHANISM } from "./manual/mechanism.ts";
import { PAGE_MODE } from "./manual/page-mode.ts";
import { POSITION } from "./manual/position.ts";
import { STATUS } from "./manual/status.ts";
import { TEXT } from "./manual/text.ts";
import { made } from "./streams.ts";

const BEHAVIOURS = { ...TEXT, ...KANJI, ...POSITION, ...PAGE_MODE, ...IMAGES, ...BARCODES, ...MECHANISM, ...STATUS };

test("each of the manual's 71 commands has a behaviour test", () => {
  const inManual = Object.values(COMMANDS).filter((command) => command.inManual);
  const untested = inManual.filter(({ mnemonic }) => Object.keys(BEHAVIOURS[mnemonic] ?? {}).length === 0);
  expect(untested.map(({ mnemonic }) => mnemonic)).toEqual([]);
  expect(inManual).toHaveLength(71);
});

describe.each(Object.entries(BEHAVIOURS))("%s", (mnemonic, behaviours) => {
  for (const [name, behaviour] of Object.entries<() => unknown>(behaviours)) {
    test(name, async () => {
      made.length = 0;
      await behaviour();
      expect.hasAssertions();
      if (!Buffer.concat(made).includes(Buffer.from(COMMANDS[mnemonic].prefix))) {
        throw new Error(`This test never sends ${mnemonic}.`);
      }
    });
  }
});
