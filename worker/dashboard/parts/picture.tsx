import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { asFailure, type Failure, request } from "../relay/request.ts";
import { Skeleton } from "./layout.tsx";
import { Notice } from "./notice.tsx";

export interface Picture {
  /** The last one that could be drawn. It stays while a later request is pending or refused. */
  url?: string | undefined;
  warnings?: string[];
  failure?: Failure;
}

/** A picture from the relay: got, or with a body posted. It is asked for again when `version` changes. */
export function usePicture(path: string, body?: string, version?: unknown): Picture {
  const [picture, setPicture] = useState<Picture>({});
  useEffect(() => {
    let wanted = true;
    request(body === undefined ? "GET" : "POST", path, body)
      .then(async (response) => {
        const warnings = JSON.parse(response.headers.get("tillwire-warnings") ?? "[]");
        const file = await response.blob();
        if (wanted) setPicture({ url: URL.createObjectURL(file), warnings });
      })
      .catch((error) => wanted && setPicture(({ url }) => ({ url, failure: asFailure(error) })));
    return () => {
      wanted = false;
    };
  }, [path, body, version]);
  useEffect(() => () => URL.revokeObjectURL(picture.url ?? ""), [picture.url]);
  return picture;
}

export function Paper({ picture: { url, failure, warnings = [] }, alt }: { picture: Picture; alt: string }): VNode {
  const errors = failure?.errors.length ? failure.errors : failure ? [{ path: "", message: failure.message }] : [];
  return (
    <div class="paper">
      {failure && (
        <Notice tone={failure.status === 410 ? "plain" : "bad"}>
          {errors.map(({ path, message }) => (
            <p key={path + message}>
              {path && <code>{path}</code>} {message}
            </p>
          ))}
        </Notice>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {/* Two dots to a pixel: thin strokes survive, and narrow paper looks narrow. */}
      {url ? <img srcset={`${url} 2x`} alt={alt} class={failure ? "outdated" : ""} /> : !failure && <Skeleton />}
    </div>
  );
}
