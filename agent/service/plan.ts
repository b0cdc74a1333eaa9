/** What a service runs, and as whom. It holds no secret, since anyone may read a service's files. */
export interface ServiceSpec {
  node: string;
  program: string;
  folder: string;
  user: string;
  /** The groups that own printer devices here. */
  groups: string[];
}

export interface SystemFile {
  path: string;
  content: string;
  mode: "644" | "755";
}

/** One platform's service, as data. Its commands need an administrator's rights. */
export interface ServicePlan {
  files: SystemFile[];
  /** Run in order once the files are written. They also replace a service that is already there. */
  start: string[][];
  /** Run before the files are deleted. */
  stop: string[][];
  /** Succeeds if the system will start the service at boot. This one needs no rights. */
  check: string[];
}

/** How long the system lets the job in hand finish before it kills the agent. */
export const STOP_SECONDS = 40;
export const LOG_FILE = "agent.log";
