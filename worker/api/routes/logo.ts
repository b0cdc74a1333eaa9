import * as z from "zod";
import { imageSize, imageToBitmap } from "../../../shared/image/picture.ts";
import { base64, decodeBase64 } from "../../../shared/input/fields.ts";
import { check, readJson } from "../../../shared/input/json.ts";
import { type Refusal, refuse } from "../../../shared/refusal.ts";
import { type LocationRoute, locationRoute } from "../../location/site.ts";
import { LOGO, logoImage, setLogo } from "../../queue/logo.ts";
import { sha256 } from "../../secrets.ts";
import { json, noContent } from "../answer.ts";
import { invalid, problem } from "../problem.ts";
import { LogoView } from "../schemas.ts";

const PNG_MARK = 0x89;
const LogoBody = z.strictObject({ data: base64 });

/** The file itself, or `{ "data": base64 }`. The content type is not trusted to say which. */
function imageIn(bytes: Uint8Array): { ok: true; image: Uint8Array } | Refusal {
  const read = readJson(bytes);
  if (!read.ok) return { ok: true, image: bytes };
  const body = check(LogoBody, read.value);
  return body.ok ? { ok: true, image: decodeBase64(body.value.data) } : body;
}

export const LOGO_ROUTES: LocationRoute[] = [
  locationRoute({
    method: "PUT",
    path: "/logo",
    access: "admin",
    summary: 'Set the logo: a PNG or JPEG file as the body, or `{ "data": base64 }`',
    upload: ["image/png", "image/jpeg", "application/json"],
    answers: { 200: LogoView },
    async handle({ queue }, { bytes }) {
      const found = imageIn(bytes);
      if (!found.ok) return invalid(found);
      const { image } = found;
      const size = imageSize(image);
      if (!size.ok) return invalid(refuse("data", size.message));
      // Decoded once now, so that a broken file fails here and not on every receipt.
      const drawn = imageToBitmap(image, { maxWidth: 64 });
      if (!drawn.ok) return invalid(refuse("data", drawn.message));
      const view = { format: image[0] === PNG_MARK ? "png" : "jpeg", width: size.width, height: size.height };
      const details = { ...view, hash: (await sha256(image)).slice(0, 16) };
      queue.change(() => setLogo(queue, { details, image }));
      return json(200, view);
    },
  }),

  locationRoute({
    method: "GET",
    path: "/logo",
    access: "key",
    summary: "Get the logo as it was uploaded",
    answers: { 200: "image/*" },
    handle({ queue }) {
      const image = logoImage(queue);
      if (!image) return problem("not_found", "The location has no logo.");
      return { status: 200, headers: { "content-type": `image/${queue.settings.get(LOGO)?.format}` }, body: image };
    },
  }),

  locationRoute({
    method: "DELETE",
    path: "/logo",
    access: "admin",
    summary: "Delete the logo",
    answers: { 204: null },
    repeatable: true,
    handle({ queue }) {
      queue.change(() => setLogo(queue, null));
      return noContent();
    },
  }),
];
