// The prompts of setup, worded for someone who has never used a terminal.
import * as prompts from "@clack/prompts";

/** Ctrl+C or Esc. Setup tidies up and says how to go on. */
export class Stopped extends Error {}
/** The exit code that shells give for Ctrl+C. */
export const INTERRUPTED = 130;

function answered<T>(answer: T | symbol): T {
  if (prompts.isCancel(answer)) throw new Stopped();
  return answer as T;
}

interface Choice<T> {
  value: T;
  label: string;
  hint?: string;
}

export async function choose<const T>(message: string, choices: Choice<T>[]): Promise<T> {
  const options = choices.map(({ label, hint }, index) => ({ value: index, label, hint }));
  const index = answered<number>(await prompts.select({ message, options, maxItems: 10 }));
  return (choices[index] as Choice<T>).value;
}

/** `objection` says what is wrong with an answer, if anything. Enter alone takes `suggested`. */
export async function askText(
  message: string,
  objection: (answer: string) => string | undefined,
  suggested?: string,
): Promise<string> {
  const filled = (answer: string | undefined) => answer?.trim() || suggested || "";
  const validate = (answer: string | undefined) =>
    filled(answer) ? objection(filled(answer)) : "Type an answer, then press Enter.";
  return filled(
    answered<string>(await prompts.text({ message, placeholder: suggested, defaultValue: suggested, validate })),
  );
}

/** Shows that something is going on while `work` runs. */
export async function busy<T>(message: string, work: () => Promise<T>): Promise<T> {
  const spinner = prompts.spinner({ withGuide: false, cancelMessage: "Stopped. Setup can be run again at any time." });
  // On Ctrl+C a spinner ends the process at once, and as a success.
  const interrupted = (code: number) => {
    process.exitCode = code || INTERRUPTED;
  };
  process.on("exit", interrupted);
  spinner.start(message);
  try {
    return await work();
  } finally {
    spinner.clear();
    process.off("exit", interrupted);
  }
}

/** A terminal would break a long line in the middle of a word. A command to copy is left whole. */
function wrapped(text: string): string {
  const width = Math.max((process.stdout.columns || 80) - 4, 30);
  const line = new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, "g");
  return text.replace(/^(?! {2}).+$/gm, (paragraph) => paragraph.replace(line, "$1\n"));
}

export const say: Record<"plain" | "good" | "trouble", (text: string) => void> = {
  plain: (text) => prompts.log.message(wrapped(text)),
  good: (text) => prompts.log.success(wrapped(text)),
  trouble: (text) => prompts.log.warn(wrapped(text)),
};
