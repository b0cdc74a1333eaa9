// Commands that the manual lacks, but that Epson's printers have and other libraries send.
import { byte, choice, type DataLength, define, type Parameter, word } from "./definition.ts";

const n = byte("n");
const p = word("p");
const longP: Parameter = { name: "p", size: 4, ranges: [[0, 2 ** 32 - 1]] };
/** p counts the bytes that follow it. */
const counted: { dataLength: DataLength } = { dataLength: (args) => args.at(-1) ?? 0 };

export const EPSON = {
  CR: define("Carriage return", []),
  "ESC ( A": define("Control the beeper", [p], counted),
  "ESC (": define("Extended function", [byte("fn"), p], counted),
  "ESC K": define("Print and reverse feed", [n]),
  "ESC U": define("Turn unidirectional printing on or off", [n]),
  "ESC c 0": define("Select paper types for printing", [n]),
  "ESC c 1": define("Select paper types for settings", [n]),
  "ESC e": define("Print and reverse feed n lines", [n]),
  "ESC i": define("Full cut", []),
  "ESC m": define("Partial cut", []),
  "ESC r": define("Select print colour", [choice("n", 2)]),
  "ESC u": define("Transmit peripheral device status", [choice("n", 1)]),
  "ESC v": define("Transmit paper sensor status", []),
  "FS (": define("Extended function", [byte("fn"), p], counted),
  "FS ?": define("Cancel user-defined Kanji characters", [byte("c1"), byte("c2")]),
  "FS C": define("Select Kanji character code system", [choice("n", 3)]),
  "GS ( H": define("Request a response once printed", [p], counted),
  "GS ( L": define("Graphics", [p], counted),
  "GS ( k": define("Two-dimensional code", [p], counted),
  "GS (": define("Extended function", [byte("fn"), p], counted),
  "GS 8 L": define("Graphics, long form", [longP], counted),
  "GS I": define("Transmit printer ID", [byte("n", [1, 3], [49, 51], [65, 69])]),
  "GS T": define("Set print position to the beginning of the line", [choice("n", 2)]),
  "GS b": define("Turn smoothing on or off", [n]),
  "GS g 0": define("Initialize maintenance counter", [byte("m"), word("n")]),
  "GS g 2": define("Transmit maintenance counter", [byte("m"), word("n")]),
  "GS j": define("Enable or disable automatic ink status", [n]),
  "GS z 0": define("Set online recovery wait time", [byte("t1"), byte("t2")]),
};
