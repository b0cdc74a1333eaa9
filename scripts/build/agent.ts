import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "dist/assets/agent";
const NAME = "tillwire-agent.mjs";
const MAX_BYTES = 600_000;

const PRELUDE = `import { createRequire as __load } from "node:module";
const __url = import.meta.url, require = __load(__url);
const [__major, __minor] = process.versions.node.split(".").map(Number);
if (__major < 20 || (__major === 20 && __minor < 12)) {
  console.error("Tillwire needs Node.js 20.12 or later, and this is " + process.versions.node + ". Install it from https://nodejs.org/en/download");
  process.exit(1);
}`;

/** Writes what the relay serves under /agent/: the agent as one file, its checksum and the install scripts. */
export async function buildAgent(): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  await build({
    entryPoints: ["agent/standalone.ts"],
    outfile: `${FOLDER}/${NAME}`,
    bundle: true,
    // An `import` of one of Node's modules would be hoisted, so a running agent would load all that setup needs.
    format: "cjs",
    platform: "node",
    target: "node20",
    banner: { js: PRELUDE },
    supported: { "dynamic-import": false },
    logLevel: "warning",
    minify: true,
    // Node prints the line that threw, and a log should not get the whole file.
    lineLimit: 200,
    define: {
      "import.meta.url": "__url",
      "process.env.TILLWIRE_ONE_FILE": '"1"',
      // `ws` would look for optional native packages in the folders around the file.
      "process.env.WS_NO_BUFFER_UTIL": '"1"',
      "process.env.WS_NO_UTF_8_VALIDATE": '"1"',
    },
  });
  const program = readFileSync(`${FOLDER}/${NAME}`);
  if (program.length > MAX_BYTES) throw new Error(`${NAME} has ${program.length} bytes; the limit is ${MAX_BYTES}.`);
  writeFileSync(`${FOLDER}/${NAME}.sha256`, `${createHash("sha256").update(program).digest("hex")}  ${NAME}\n`);
  cpSync("agent/install", FOLDER, { recursive: true });
}
