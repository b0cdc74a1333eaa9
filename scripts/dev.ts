// `npm run dev`: wrangler dev, with an admin token made on first use. Further flags go to wrangler.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { newAdminToken, TOKEN_NAME, wrangler } from "./wrangler.ts";

const FILE = ".dev.vars";

if (!existsSync(FILE) || !readFileSync(FILE, "utf8").includes(TOKEN_NAME)) {
  appendFileSync(FILE, `\n${TOKEN_NAME}=${newAdminToken()}\n`, { mode: 0o600 });
}
console.log(`The admin token is in ${FILE}.`);
process.exitCode = wrangler(["dev", ...process.argv.slice(2)]).status ?? 0;
