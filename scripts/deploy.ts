// `npm run deploy`: uploads the relay to the user's Cloudflare account, and gives it an admin token if it has none.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CommandError, isAboutFlags } from "../shared/command-error.ts";
import { newAdminToken, TOKEN_NAME, wrangler } from "./wrangler.ts";

const USAGE = `Usage: npm run deploy -- [--name NAME] [--new-token] [--dry-run]

--name       The Worker's name, and the start of its address; tillwire by default
--new-token  Replace the admin token. Keys, agents and data stay
--dry-run    Bundle and check, and upload nothing`;

const OPTIONS = {
  name: { type: "string" },
  "new-token": { type: "boolean" },
  "dry-run": { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

/** Gives the relay's addresses. */
function upload(flags: string[]): string[] {
  const folder = mkdtempSync(join(tmpdir(), "tillwire-deploy-"));
  const file = join(folder, "report.ndjson");
  const { status } = wrangler(["deploy", ...flags], { env: { WRANGLER_OUTPUT_FILE_PATH: file } });
  const report = existsSync(file) ? readFileSync(file, "utf8") : "";
  rmSync(folder, { recursive: true });
  if (status !== 0) {
    throw new CommandError("Wrangler could not deploy, and says why above. To log in, run: npx wrangler login");
  }
  const entries: { type: string; targets?: string[] }[] = report
    .split("\n")
    .flatMap((line) => (line ? JSON.parse(line) : []));
  return entries.find(({ type }) => type === "deploy")?.targets ?? [];
}

/** A list that cannot be read must not pass for an empty one: that would replace a token in use. */
function hasToken(flags: string[]): boolean {
  const { status, stdout } = wrangler(["secret", "list", "--format", "json", ...flags], {
    stdio: ["inherit", "pipe", "inherit"],
  });
  const list = status === 0 ? /^\[[\s\S]*\]$/m.exec(stdout)?.[0] : undefined;
  if (!list) throw new CommandError("The relay is deployed, but its secrets could not be listed. Run this again.");
  return (JSON.parse(list) as { name: string }[]).some(({ name }) => name === TOKEN_NAME);
}

function setToken(flags: string[]): string {
  const token = newAdminToken();
  const { status } = wrangler(["secret", "put", TOKEN_NAME, ...flags], {
    input: token,
    stdio: ["pipe", "ignore", "inherit"],
  });
  if (status === 0) return token;
  throw new CommandError(
    "The relay is deployed, but its admin token could not be set. Run: npm run deploy -- --new-token",
  );
}

function deploy(): string {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.help) return USAGE;
  const flags = values.name ? [`--name=${values.name}`] : [];
  if (values["dry-run"]) {
    upload([...flags, "--dry-run"]);
    return "The dry run passed. Nothing was uploaded.";
  }
  // Until it has a token the relay refuses every request, so it is never open.
  const addresses = upload(flags).join("\n               ");
  const token = values["new-token"] || !hasToken(flags) ? setToken(flags) : undefined;
  const advice = token
    ? "Keep the token in a password manager: it is shown only now. Open the address and sign in with it.\nA new address can take a few minutes to answer."
    : "If the token is lost, run: npm run deploy -- --new-token";
  return `\nTillwire is deployed.\n\n  Address:     ${addresses}\n  Admin token: ${token ?? "unchanged"}\n\n${advice}`;
}

try {
  console.log(deploy());
} catch (error) {
  const badFlags = isAboutFlags(error);
  if (!badFlags && !(error instanceof CommandError)) throw error;
  console.error(`${error.message}${badFlags ? `\n\n${USAGE}` : ""}`);
  process.exitCode = 1;
}
