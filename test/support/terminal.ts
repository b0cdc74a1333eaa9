import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";

/** A shell in tmux, 80 columns wide. */
export function openTerminal(root: string, environment: string[]) {
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-S", join(root, "tmux"), ...args], { encoding: "utf8" });
  tmux(
    "-f",
    "/dev/null",
    "new-session",
    "-d",
    "-x",
    "80",
    "-y",
    "200",
    "env",
    ...environment,
    "TERM=xterm",
    "PS1=$ ",
    "sh",
  );
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p", "-J").trimEnd();
  /** The words on the screen, however they were wrapped. */
  const words = () => screen().replace(/\s*\n(│ *)?/g, " ");
  const press = (...keys: string[]) => void tmux("send-keys", ...keys);
  const type = (text: string) => {
    if (text) press("-l", "--", text);
    press("Enter");
  };
  const asked = (question: string) => expect.poll(screen, { timeout: 60_000 }).toContain(`◆  ${question}`);
  return {
    screen,
    press,
    type,
    asked,
    shows: (text: string) => expect.poll(words, { timeout: 60_000 }).toContain(text),
    async answer(question: string, text: string) {
      await asked(question);
      type(text);
    },
    async choose(question: string, label: string) {
      await asked(question);
      const choices =
        screen()
          .split("◆")
          .at(-1)
          ?.match(/[●○] .*/g) ?? [];
      expect(choices.join("\n")).toContain(label);
      const index = choices.findIndex((choice) => choice.includes(label));
      press(...Array(index).fill("Down"), "Enter");
      await expect.poll(() => screen().includes(`◆  ${question}`) && screen().endsWith(label)).toBe(false);
    },
  };
}
export type Terminal = ReturnType<typeof openTerminal>;
