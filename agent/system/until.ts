import { setTimeout as sleep } from "node:timers/promises";

/** Asks again and again until there is an answer. Gives nothing once the time is up. */
export async function until<T>(ms: number, ask: () => Promise<T | undefined | false>): Promise<T | undefined> {
  const deadline = performance.now() + ms;
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    if (performance.now() > deadline) return undefined;
    await sleep(150);
  }
}
