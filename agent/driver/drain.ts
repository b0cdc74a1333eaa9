import type { Tear } from "../journal/format.ts";
import type { Line } from "./line.ts";
import { ENABLE_PRINTER } from "./requests.ts";

const ROUND_MS = 1_000;
const FEWEST_ROUNDS = 3;
const FIRST_FEED_BYTES = 4_096;
const LARGEST_FEED_BYTES = 32_768;
/** How long a running printer may take between two replies with nothing to print between them. */
const QUIET_MS = { plain: 200, afterPadding: 1_500 };

/**
 * Makes sure that the printer is between commands and owes no replies, so that the next reply can be believed.
 *
 * Replies do not say whom they answer. But only a torn job's own requests can have printing between them, so once
 * more replies than those have come, the rest follow at once, and a quiet moment on a running printer ends them.
 * A printer that was left inside an image takes requests for pixels, so it is fed NULs until it answers.
 */
export async function drain(
  line: Line,
  tear: Tear | undefined,
  polls: boolean,
): Promise<"drained" | "silent" | "unsure"> {
  const { missingBytes = 0, strayReplies = 0 } = tear ?? {};
  const before = line.replies;
  const answered = () => line.replies - before > strayReplies;
  let fed = 0;
  for (let round = 0; !answered(); round++) {
    if (line.lost || line.stopped) return "unsure";
    if (round >= FEWEST_ROUNDS && fed >= missingBytes) return "silent";
    const feed = round === 0 ? 0 : Math.min(missingBytes - fed, Math.max(FIRST_FEED_BYTES, fed), LARGEST_FEED_BYTES);
    fed += feed;
    if (round === 0 || feed > 0) await line.request(strayReplies + 1, new Uint8Array(feed), ENABLE_PRINTER);
    await line.until(answered, ROUND_MS);
  }
  return (await fallsQuiet(line, polls, tear ? QUIET_MS.afterPadding : QUIET_MS.plain)) ? "drained" : "unsure";
}

/** The answer to a poll also shows that every byte before it has arrived, and every reply before it too. */
async function fallsQuiet(line: Line, polls: boolean, ms: number): Promise<boolean> {
  const running = async () => (!polls || (await line.poll())) && !line.lost && !line.stopped;
  for (let tries = 0; tries < 10 && (await running()); tries++) {
    const replies = line.replies;
    await line.pause(ms);
    if ((await running()) && line.replies === replies) return true;
  }
  return false;
}
