import * as z from "zod";
import type { LoadAsset } from "../../../shared/assets.ts";
import { DEFAULT_PROFILE_ID, PROFILES, ProfileId, ProfileOverrides } from "../../../shared/escpos/profiles.ts";
import { optional } from "../../../shared/input/fields.ts";
import { JOB_FIELDS, oneContent } from "../../../shared/job-body.ts";
import { picture } from "../../location/picture.ts";
import { type LocationRoute, locationRoute } from "../../location/site.ts";
import { choosePrinter, documentOf } from "../../location/submit.ts";
import { logoImage } from "../../queue/logo.ts";
import { defaultPrinter, profileOf } from "../../queue/printers.ts";
import { targetFor } from "../../queue/target.ts";
import { listed } from "../answer.ts";
import { problem } from "../problem.ts";
import type { Route } from "../route.ts";
import { ListOf } from "../schemas.ts";
import { CONTENT_GONE, withJob } from "./jobs.ts";

const PreviewBody = z
  .strictObject({ ...JOB_FIELDS, profile: optional(ProfileId), overrides: optional(ProfileOverrides) })
  .superRefine(oneContent);

const preview: Route<LoadAsset, z.output<typeof PreviewBody>> = {
  method: "POST",
  path: "/v1/preview",
  access: "key",
  summary: "Draw a job body as a printer would print it",
  body: PreviewBody,
  answers: { 200: "image/png" },
  repeatable: true,
  handle(loadAsset, { body }) {
    const profile = profileOf({ profile: body.profile ?? DEFAULT_PROFILE_ID, overrides: body.overrides ?? {} });
    return picture(documentOf(body), { profile, loadAsset, notices: [], mayOpenDrawer: true, logo: undefined });
  },
};

const profiles: Route<LoadAsset> = {
  method: "GET",
  path: "/v1/profiles",
  access: "key",
  summary: "List printer profiles",
  answers: { 200: ListOf(z.looseObject({ id: z.string(), name: z.string(), paperMm: z.int(), width: z.int() })) },
  handle: () => listed([...PROFILES]),
};

export const RENDER_ROUTES: Route<LoadAsset>[] = [preview, profiles];

export const PREVIEW_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "POST",
    path: "/preview",
    access: "key",
    summary: "Draw a job body with the location's logo, for one of its printers or for a profile",
    body: PreviewBody,
    answers: { 200: "image/png" },
    repeatable: true,
    handle(site, { body }) {
      const printer = body.printer === undefined ? defaultPrinter(site.queue) : choosePrinter(site, body.printer);
      if (printer && "status" in printer) return printer;
      const base = (!body.profile && printer) || { profile: body.profile ?? DEFAULT_PROFILE_ID, overrides: {} };
      const profile = profileOf({ profile: base.profile, overrides: body.overrides ?? base.overrides });
      const image = logoImage(site.queue);
      const logo = image && { image, stored: false };
      return picture(documentOf(body), { profile, loadAsset: site.loadAsset, notices: [], mayOpenDrawer: true, logo });
    },
  }),

  locationRoute({
    method: "GET",
    path: "/jobs/:job/preview.png",
    access: "key",
    summary: "Draw a job as its printer prints it, with the banners of its latest try",
    answers: { 200: "image/png" },
    handle: (site, { params }) =>
      withJob(site, params.job, (job) => {
        const { queue } = site;
        const document = queue.jobs.document(job);
        if (!document) return problem("content_gone", CONTENT_GONE);
        const printer = queue.printers.get(job.printer);
        const wentOut = job.state !== "queued" && job.attempts > 0;
        const circumstances = wentOut ? { ...job, attempts: job.attempts - 1 } : job;
        const at = wentOut && job.delivery ? job.delivery.at : job.state === "queued" ? site.now() : job.createdAt;
        const shown =
          document.kind === "logo" ? { kind: "receipt" as const, receipt: [{ type: "logo" as const }] } : document;
        return picture(shown, targetFor(queue, printer, circumstances, at));
      }),
  }),
];
