import { quoteForSh } from "../../shared/shell-quote.ts";
import type { ServiceSpec, SystemFile } from "./plan.ts";

export const LAUNCHER = "tillwire-agent";

/** Lets staff type `tillwire-agent status`, wherever Node and the agent's file are. */
export function launcher({ node, program, folder }: ServiceSpec): SystemFile {
  const content = `#!/bin/sh
TILLWIRE_DATA=${quoteForSh(folder)} TILLWIRE_COMMAND=${LAUNCHER} exec ${quoteForSh(node)} ${quoteForSh(program)} "$@"
`;
  return { path: `/usr/local/bin/${LAUNCHER}`, content, mode: "755" };
}
