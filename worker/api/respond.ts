import type { Answer } from "./answer.ts";

export function respond({ status, headers, body }: Answer): Response {
  return new Response(body, {
    status,
    headers: { "cache-control": "no-store", "x-content-type-options": "nosniff", ...headers },
  });
}
