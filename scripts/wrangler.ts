/** Wrangler and miniflare call Cloudflare by default; builds and tests must not. */
export const OFFLINE_WRANGLER: Record<string, string> = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
};
