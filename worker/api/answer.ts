/** A response as plain data, which is cheaper to pass from an object to the front Worker than a `Response`. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: string | Uint8Array | null;
}

export function json(status: number, body: unknown): Answer {
  return { status, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
}

export function png(body: Uint8Array, headers: Record<string, string> = {}): Answer {
  return { status: 200, headers: { "content-type": "image/png", ...headers }, body };
}

export function noContent(): Answer {
  return { status: 204, headers: {}, body: null };
}

/** The whole of a short list. */
export function listed(data: unknown[]): Answer {
  return json(200, { data, next: null });
}

export function iso(time: number): string;
export function iso(time: number | null): string | null;
export function iso(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}
