// The entry of tillwire-agent.mjs, the agent as one file.
import { CommandError } from "../shared/command-error.ts";
import { main } from "./main.ts";

main(process.argv.slice(2)).catch((error) => {
  if (!(error instanceof CommandError)) throw error;
  console.error(error.message);
  process.exit(1);
});
