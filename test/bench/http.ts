import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import type { Json } from "../support/api.ts";

export type Caller = (method: string, path: string, body?: string) => Promise<Json>;

/** Plain `node:http`, since the time that `fetch` itself takes would flatter every ratio. */
export function caller(url: string, key: string): Caller {
  const agent = new Agent({ keepAlive: true, timeout: 4000 });
  const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
  return (method, path, body) =>
    new Promise((resolve, reject) => {
      request(url + path, { method, agent, headers }, async (response) => {
        const answer = await text(response);
        if (Number(response.statusCode) < 300) resolve(JSON.parse(answer));
        else reject(new Error(`${method} ${path} gave ${response.statusCode}: ${answer}`));
      })
        .on("error", reject)
        .end(body);
    });
}
