import { DurableObject } from "cloudflare:workers";

export class Location extends DurableObject {}
export class Directory extends DurableObject {}
export default { fetch: (): Response => new Response(null, { status: 503 }) };
