// The 71 commands of the CODE SOFT programmer manual v6.10, in its order. A mnemonic spells the command's first bytes.
import { barcodeData, NV_IMAGE_BYTES, nvImages, tabColumns, userCharacters } from "./data-lengths.ts";
import { byte, choice, define, type Parameter, word } from "./definition.ts";

const n = byte("n");
const STATUS = { reserved: "the agent uses it to watch the printer" };
const DRAWER = { reserved: "use a drawer block, which never opens the drawer late or on a reprint" };
const aborting = (parameter: Parameter): Parameter => ({ ...parameter, aborts: true });

/** How many more bytes Epson's other `DLE DC4` functions have than the manual's one. */
const REALTIME_EXTRA: Record<number, number> = { 3: 3, 8: 5 };

export const MANUAL = {
  HT: define("Horizontal tab", []),
  LF: define("Print and line feed", []),
  FF: define("Print and return to standard mode in page mode", []),
  CAN: define("Cancel print data in page mode", []),
  "DLE EOT": define("Real-time status transmission", [byte("n", [1, 4])], STATUS),
  "DLE ENQ": define("Real-time request to printer", [byte("n", [1, 2])], STATUS),
  "DLE DC4": define(
    "Generate pulse at real-time",
    [byte("n", 1), byte("m", [0, 1]), { ...byte("t", [1, 8]), when: (fn) => fn !== 7 }],
    { ...DRAWER, dataLength: ([fn = 0]) => REALTIME_EXTRA[fn] ?? 0 },
  ),
  "ESC FF": define("Print data in page mode", []),
  "ESC SP": define("Set right-side character spacing", [n]),
  "ESC !": define("Select print modes", [n]),
  "ESC $": define("Set absolute print position", [word("n")]),
  "ESC %": define("Select or cancel user-defined character set", [n]),
  "ESC &": define(
    "Define user-defined characters",
    [aborting(byte("y", 3)), aborting(byte("c1", [32, 126])), aborting(byte("c2", [32, 126]))],
    {
      dataLength: userCharacters,
      fault([, first = 0, last = 0], data) {
        if (first > last) return "c1 must not be above c2";
        for (let at = 0; at < data.length; at += 1 + 3 * (data[at] ?? 0)) {
          if ((data[at] ?? 0) > 12) return "each character's width x must be 0 to 12";
        }
        return undefined;
      },
    },
  ),
  "ESC *": define("Select bit-image mode", [aborting(byte("m", 0, 1, 32, 33)), aborting(word("n", [0, 1023]))], {
    dataLength: ([m = 0, columns = 0]) => (m < 32 ? columns : columns * 3),
  }),
  "ESC -": define("Turn underline mode on or off", [choice("n", 3)]),
  "ESC 2": define("Select default line spacing", []),
  "ESC 3": define("Set line spacing", [n]),
  "ESC =": define("Set peripheral device", [{ ...byte("n", [1, 255]), epson: [[0, 0]] }], {
    reserved: "a disabled printer ignores the agent's status requests",
  }),
  "ESC ?": define("Cancel user-defined characters", [byte("n", [32, 126])]),
  "ESC @": define("Initialize printer", [], { reserved: "it turns off the automatic status that the agent relies on" }),
  "ESC D": define("Set horizontal tab positions", [], { dataLength: tabColumns }),
  "ESC E": define("Turn emphasized mode on or off", [n]),
  "ESC G": define("Turn double-strike mode on or off", [n]),
  "ESC J": define("Print and feed paper", [n]),
  "ESC L": define("Select page mode", []),
  "ESC M": define("Select character font", [choice("n", 2)]),
  "ESC R": define("Select an international character set", [byte("n", [0, 15])]),
  "ESC S": define("Select standard mode", []),
  "ESC T": define("Select print direction in page mode", [choice("n", 4)]),
  "ESC V": define("Turn 90° clockwise rotation mode on or off", [choice("n", 2)]),
  "ESC W": define("Set printing area in page mode", [
    word("x"),
    word("y"),
    word("dx", [1, 65535]),
    word("dy", [1, 65535]),
  ]),
  "ESC \\": define("Set relative print position", [word("n")]),
  "ESC a": define("Select justification", [choice("n", 3)]),
  "ESC c 3": define("Select paper sensors to output paper end signals", [n], STATUS),
  "ESC c 4": define("Select paper sensors to stop printing", [n], {
    reserved: "it changes when the printer stops, which the agent watches",
  }),
  "ESC c 5": define("Enable or disable panel buttons", [n]),
  "ESC d": define("Print and feed n lines", [n]),
  "ESC p": define("Generate pulse", [choice("m", 2), byte("t1"), byte("t2")], DRAWER),
  "ESC t": define("Select character code table", [{ ...byte("n", [0, 10], [16, 21]), epson: [[0, 255]] }]),
  "ESC {": define("Turn upside-down printing mode on or off", [n]),
  "FS p": define("Print NV bit image", [n, choice("m", 4)]),
  "FS q": define("Define NV bit image", [n], {
    dataLength: ([count = 0], rest) => nvImages(count, rest).length,
    fault: ([count = 0], data) =>
      nvImages(count, data).images.length > 0
        ? undefined
        : `an image must be 1 to 1023 bytes wide and 1 to 288 high, within ${NV_IMAGE_BYTES} bytes in all`,
    reserved: "it wears the flash and resets the printer; store a logo instead",
  }),
  "GS !": define("Select character size", [n], {
    fault: ([size = 0]) => (size & 0x88 ? "n must be 16 × (width - 1) + (height - 1), each from 1 to 8" : undefined),
  }),
  "GS $": define("Set absolute vertical print position in page mode", [word("n")]),
  "GS *": define("Define downloaded bit image", [aborting(byte("x", [1, 255])), aborting(byte("y", [1, 48]))], {
    dataLength: ([x = 0, y = 0]) => (x * y > 1536 ? 0 : x * y * 8),
    fault: ([x = 0, y = 0]) => (x * y > 1536 ? "x × y must be at most 1536" : undefined),
  }),
  "GS /": define("Print downloaded bit image", [choice("m", 4)]),
  "GS :": define("Start or end macro definition", []),
  "GS B": define("Turn white/black reverse printing mode on or off", [n]),
  "GS H": define("Select printing position for HRI characters", [choice("n", 4)]),
  "GS L": define("Set left margin", [word("n")]),
  "GS P": define("Set horizontal and vertical motion units", [byte("x"), byte("y")]),
  "GS V": define("Select cut mode and cut paper", [
    { ...byte("m", 0, 1, 49, 66), epson: byte("m", 48, 65, 97, 98, 103, 104).ranges },
    { ...n, when: (m) => m >= 65 },
  ]),
  "GS W": define("Set printing area width", [word("n")]),
  "GS \\": define("Set relative vertical print position in page mode", [word("n")]),
  "GS ^": define("Execute macro", [byte("r"), byte("t"), byte("m", [0, 1])]),
  "GS a": define("Enable or disable Automatic Status Back", [n], STATUS),
  "GS f": define("Select font for HRI characters", [choice("n", 2)]),
  "GS h": define("Select bar code height", [byte("n", [1, 255])]),
  "GS k": define(
    "Print bar code",
    [aborting({ ...byte("m", [0, 6], [65, 73]), epson: [[74, 79]] }), { ...byte("n", [1, 255]), when: (m) => m >= 65 }],
    {
      dataLength: barcodeData,
      fault: (_, data) => (data.length > 0 ? undefined : "n is not a length that this bar code system takes"),
    },
  ),
  "GS r": define("Transmit status", [byte("n", 1, 2, 49, 50)], STATUS),
  "GS v 0": define("Print raster bit image", [choice("m", 4), word("x", [1, 65535]), word("y", [1, 65535])], {
    dataLength: ([, x = 0, y = 0]) => x * y,
  }),
  "GS w": define("Set bar code width", [{ ...byte("n", [2, 6]), epson: [[1, 1]] }]),
  "FS !": define("Set print modes for Kanji characters", [n]),
  "FS &": define("Select Kanji character mode", []),
  "FS -": define("Turn underline mode on or off for Kanji characters", [choice("n", 3)]),
  "FS .": define("Cancel Kanji character mode", []),
  "FS 2": define("Define user-defined Kanji characters", [byte("c1", 0x77, 0xec, 0xfe), byte("c2", [0x21, 0xfe])], {
    dataLength: () => 72,
    fault([first = 0, second = 0]) {
      if (first === 0x77) return second <= 0x7e ? undefined : "c2 must be 33 to 126 when c1 is 119";
      if (first === 0xfe) return second >= 0xa1 ? undefined : "c2 must be 161 to 254 when c1 is 254";
      const shiftJis = second >= 0x40 && second <= 0x9e && second !== 0x7f;
      return shiftJis ? undefined : "c2 must be 64 to 126 or 128 to 158 when c1 is 236";
    },
  }),
  "FS S": define("Set left- and right-side Kanji character spacing", [byte("n1"), byte("n2")]),
  "FS W": define("Turn quadruple-size mode on or off for Kanji characters", [n]),
  "ESC B": define("Printer beeper notification", [byte("n", [1, 9]), byte("t", [1, 9])]),
  "ESC C": define("Printer beeper and alarm notification", [byte("m", [1, 20]), byte("t", [1, 20]), byte("n", [0, 3])]),
};
