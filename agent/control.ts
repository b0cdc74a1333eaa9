// How other commands talk to a running agent: one line of JSON each way.
import type { Socket } from "node:net";
import * as z from "zod/mini";
import { CommandError } from "../shared/command-error.ts";
import { readMessage } from "../shared/protocol.ts";
import { reachAgent } from "./control-socket.ts";
import type { TestPage, View } from "./inquiries.ts";

const LONGEST_REQUEST = 1_000;
const PATIENCE_MS = 70_000;

const Request = z.discriminatedUnion("type", [
  z.object({ type: z.literal("view") }),
  z.object({ type: z.literal("test"), printer: z.string() }),
  z.object({ type: z.literal("stop") }),
]);
export type Request = z.infer<typeof Request>;

/** Each of these gives nothing if no agent runs on the folder. */
export const askView = (folder: string): Promise<View | undefined> => ask(folder, { type: "view" });

export const askTestPage = (folder: string, printer: string): Promise<TestPage | undefined> =>
  ask(folder, { type: "test", printer });

/** Acts like SIGTERM, which Windows lacks. It answers once the agent has let go of the folder. */
export const askStop = (folder: string): Promise<{ stopped: true } | undefined> => ask(folder, { type: "stop" });

async function ask<T>(folder: string, request: Request): Promise<T | undefined> {
  const socket = await reachAgent(folder);
  if (!socket) return undefined;
  let hung = false;
  socket.setTimeout(PATIENCE_MS).on("timeout", () => {
    hung = true;
  });
  socket.write(`${JSON.stringify(request)}\n`);
  const line = await firstLine(socket, Infinity);
  socket.destroy();
  if (hung) throw new CommandError("The agent is running but does not answer. Restart it.");
  return line === undefined ? undefined : JSON.parse(line);
}

export async function serveRequest(client: Socket, answer: (request: Request) => Promise<unknown>): Promise<void> {
  client.on("error", () => {}).setTimeout(PATIENCE_MS);
  const request = readMessage(Request, (await firstLine(client, LONGEST_REQUEST)) ?? "");
  const reply = request && (await answer(request));
  if (reply) client.write(`${JSON.stringify(reply)}\n`);
  client.destroySoon();
}

function firstLine(socket: Socket, longest: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    let text = "";
    socket.setEncoding("utf8").on("data", (chunk: string) => {
      text += chunk;
      if (text.includes("\n")) resolve(text.slice(0, text.indexOf("\n")));
      if (text.length > longest) socket.destroy();
    });
    socket.on("timeout", () => socket.destroy()).on("close", () => resolve(undefined));
  });
}
