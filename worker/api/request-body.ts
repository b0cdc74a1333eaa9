export const MIB: number = 1024 * 1024;

/** Gives nothing for a body over `maxBytes`, having kept no more than that in memory. */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array | undefined> {
  if (!request.body) return new Uint8Array();
  const declared = request.headers.get("content-length");
  if (declared !== null && Number(declared) <= maxBytes) return new Uint8Array(await request.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of request.body) {
    length += chunk.length;
    if (length <= maxBytes) chunks.push(chunk);
    // A client that is cut off in mid-upload sees a reset and not the 413, so a modest excess is read to its end.
    else if (length > maxBytes + 16 * MIB) break;
  }
  return length > maxBytes ? undefined : new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export function spellSize(bytes: number): string {
  return bytes % MIB === 0 ? `${bytes / MIB} MiB (${bytes} bytes)` : `${bytes} bytes`;
}
