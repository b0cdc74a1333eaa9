// What the Directory and a Location tell each other about webhooks. Both store it, so fields are only added.
import type { EventType } from "../queue/event-log.ts";
import type { EventPattern, Format } from "./schemas.ts";

export interface Endpoint {
  id: string;
  url: string;
  secret: string;
  format: Format;
  events: EventPattern[];
  /** It hears of events after this time: its creation, or when it was last switched on again. */
  enabledAt: number;
  /** Rises when a test gets through to a failing endpoint, so that locations try again at once. */
  recoveries: number;
}

/** All the endpoints that one location must serve. */
export interface EndpointCopy {
  /** Copies may overtake each other. The highest counts. */
  version: number;
  endpoints: Endpoint[];
}

/** How one location fares with one endpoint. */
export interface Standing {
  failure: { since: number; error: string } | null;
  /** It answered 410. */
  gone: boolean;
  dropped: number;
}

export interface StandingReport extends Standing {
  location: string;
  webhook: string;
  /** As in the location's copy, so that a late report cannot switch off an endpoint that was switched on since. */
  enabledAt: number;
}

export function wants({ events }: Pick<Endpoint, "events">, type: EventType): boolean {
  return events.some((pattern) => (pattern.endsWith("*") ? type.startsWith(pattern.slice(0, -1)) : pattern === type));
}
