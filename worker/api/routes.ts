// Every route, by where it runs.
import type { DirectoryRoute } from "../directory/registry.ts";
import type { LocationRoute } from "../location/site.ts";
import type { FrontRoute } from "./front.ts";
import { AGENT_ROUTES } from "./routes/agents.ts";
import { EVENT_ROUTES } from "./routes/events.ts";
import { HEALTH_ROUTE } from "./routes/health.ts";
import { JOB_ROUTES } from "./routes/jobs.ts";
import { KEY_ROUTES } from "./routes/keys.ts";
import { LOCATION_DETAIL_ROUTES, LOCATION_LIST_ROUTES } from "./routes/locations.ts";
import { LOGO_ROUTES } from "./routes/logo.ts";
import { ORDER_ROUTES } from "./routes/orders.ts";
import { PAIRING_ROUTES } from "./routes/pairing.ts";
import { PREVIEW_ROUTES } from "./routes/previews.ts";
import { PRINTER_ROUTES } from "./routes/printers.ts";
import { SESSION_ROUTES } from "./routes/session.ts";
import { SHOP_ROUTES } from "./routes/shops.ts";
import { SOCKET_ROUTES } from "./routes/sockets.ts";
import { TEMPLATE_ROUTES } from "./routes/templates.ts";
import { WEBHOOK_ROUTES } from "./routes/webhooks.ts";

export { RENDER_ROUTES } from "./routes/previews.ts";

export const LOCATION_ROUTES: LocationRoute[] = [
  ...JOB_ROUTES,
  ...PREVIEW_ROUTES,
  ...PRINTER_ROUTES,
  ...AGENT_ROUTES,
  ...EVENT_ROUTES,
  ...LOGO_ROUTES,
  ...ORDER_ROUTES,
  ...TEMPLATE_ROUTES,
  ...SHOP_ROUTES,
  ...LOCATION_DETAIL_ROUTES,
];

export const DIRECTORY_ROUTES: DirectoryRoute[] = [
  ...LOCATION_LIST_ROUTES,
  ...PAIRING_ROUTES,
  ...KEY_ROUTES,
  ...WEBHOOK_ROUTES,
];

export const FRONT_ROUTES: FrontRoute[] = [HEALTH_ROUTE, ...SESSION_ROUTES, ...SOCKET_ROUTES];
