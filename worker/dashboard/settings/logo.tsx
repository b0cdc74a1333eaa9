import { Trash2, Upload } from "lucide-preact";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { LocationView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { Panel } from "../parts/layout.tsx";
import { usePicture } from "../parts/picture.tsx";
import { toast } from "../parts/toasts.tsx";
import { asFailure, change, Failure, locationPath } from "../relay/request.ts";

/** In dots: two thirds of 80 mm paper, and 3 cm high. */
const MAX = { width: 384, height: 240 };

/** Any picture that the browser can open, as a PNG no larger than a receipt has use for. */
async function scaledDown(file: File): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch {
    throw new Failure(`${file.name} is not a picture that this browser can open. Try a PNG or JPEG.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
  const fit = Math.min(MAX.width / image.naturalWidth, MAX.height / image.naturalHeight);
  const scale = file.type === "image/svg+xml" ? fit : Math.min(1, fit);
  const dots = (pixels: number) => Math.max(1, Math.round(pixels * scale));
  const canvas = new OffscreenCanvas(dots(image.naturalWidth), dots(image.naturalHeight));
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function Logo(props: { location: LocationView; version: number; onChange(): void }): VNode {
  const path = `${locationPath(props.location)}/logo`;
  const { url, failure } = usePicture(path, undefined, props.version);
  const shown = failure ? undefined : url;
  const chooser = useRef<HTMLInputElement>(null);

  async function upload(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    try {
      await change("PUT", path, await scaledDown(file));
      props.onChange();
      toast("The logo is saved.");
    } catch (error) {
      toast(asFailure(error).message, "bad");
    }
    // So that choosing the same file again counts as a change.
    input.value = "";
  }

  return (
    <Panel title="Logo" about="Dark lines on white print best. A large picture is scaled down here, before it is sent.">
      <div class="actions">
        {shown && <img class="logo" src={shown} alt="The logo" />}
        <input ref={chooser} type="file" accept="image/*" hidden onChange={(event) => upload(event.currentTarget)} />
        <Button icon={Upload} onPress={() => chooser.current?.click()}>
          {shown ? "Replace the logo" : "Choose a logo"}
        </Button>
        {shown && (
          <Button
            kind="danger"
            icon={Trash2}
            label="Remove the logo"
            onPress={() => change("DELETE", path).then(props.onChange)}
          />
        )}
      </div>
    </Panel>
  );
}
