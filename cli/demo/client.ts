import { CommandError } from "../../shared/command-error.ts";

export type Client = <Answer>(method: string, path: string, body?: unknown) => Promise<Answer>;

/** The demo sets itself up through the public API, as any operator would. */
export function relayClient(url: string, token: string): Client {
  return async <Answer>(method: string, path: string, body?: unknown) => {
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${token}` },
      body: body === undefined ? null : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new CommandError(`The demo's ${method} ${path} failed: ${text}`);
    return JSON.parse(text || "null") as Answer;
  };
}
