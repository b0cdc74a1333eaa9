// A small client for tests, in Node and in workerd alike.

// biome-ignore lint/suspicious/noExplicitAny: tests assert on the shape of what comes back
export type Json = any;

export interface Reply {
  status: number;
  headers: Headers;
  body: Json;
  bytes: Uint8Array;
}

export const ADMIN_TOKEN = "test-admin-token";

export function client(base: string, token: string | null, send: (request: Request) => Promise<Response> = fetch) {
  async function request(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const asIs = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await send(
      new Request(base + path, {
        method,
        headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
        body: asIs ? (body as BodyInit) : JSON.stringify(body),
      }),
    );
    const bytes = new Uint8Array(await response.arrayBuffer());
    const isJson = response.headers.get("content-type")?.includes("json");
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: isJson ? JSON.parse(new TextDecoder().decode(bytes)) : undefined,
    };
  }
  return {
    request,
    get: (path: string) => request("GET", path),
    post: (path: string, body?: unknown, headers?: Record<string, string>) => request("POST", path, body, headers),
    put: (path: string, body?: unknown) => request("PUT", path, body),
    patch: (path: string, body?: unknown) => request("PATCH", path, body),
    delete: (path: string) => request("DELETE", path),
    /** The same relay with another key, or with none. */
    as: (other: string | null) => client(base, other, send),
    /** A client for the routes below a path, such as one location's. */
    at: (path: string) => client(base + path, token, send),
  };
}

export type Client = ReturnType<typeof client>;
