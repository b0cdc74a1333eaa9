import { parseArgs } from "node:util";
import { CommandError } from "../shared/command-error.ts";
import { startRelay } from "./relay/start.ts";
import { askedToStop, readPort } from "./terminal.ts";

const USAGE = `Usage: tillwire serve --port N --data DIR [--host H]

Runs the relay on this computer, with its data in DIR. The admin token comes from TILLWIRE_ADMIN_TOKEN.

--port  8787 by default; 0 lets the system pick one
--host  127.0.0.1 by default. To reach it from elsewhere, put a TLS proxy in front.`;

const NO_TOKEN = `No admin token is set, so every request is refused. Start it again with a long random one:
  export TILLWIRE_ADMIN_TOKEN=$(node -p "crypto.randomBytes(24).toString('hex')")`;

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: "string", default: "8787" },
      host: { type: "string", default: "127.0.0.1" },
      data: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!values.data) throw new CommandError(`Say where the relay keeps its data, with --data.\n\n${USAGE}`);
  const stop = askedToStop();
  const relay = await startRelay({
    host: values.host,
    port: readPort(values.port),
    data: values.data,
    variables: process.env,
  });
  console.log(`Tillwire is listening on ${relay.url}`);
  if (!process.env.TILLWIRE_ADMIN_TOKEN?.trim()) console.error(NO_TOKEN);
  const failure = await Promise.race([stop, relay.ended]);
  await relay.stop();
  if (failure) throw new CommandError(`The relay stopped: ${failure}`);
}
