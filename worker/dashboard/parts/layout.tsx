import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { connection } from "../relay/live.ts";
import type { Loaded } from "../relay/loading.ts";
import { refresh } from "../relay/request.ts";
import { Button } from "./button.tsx";
import { Notice } from "./notice.tsx";

interface Headed {
  title: ComponentChildren;
  about?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function PageHead({ title, about, actions }: Headed): VNode {
  return (
    <div class="page-head">
      <div>
        <h1>{title}</h1>
        {about && <p>{about}</p>}
      </div>
      {actions}
    </div>
  );
}

export function Panel({ title, about, actions, children }: Headed): VNode {
  return (
    <section class="panel">
      <div class="panel-head">
        <div>
          <h2>{title}</h2>
          {about && <p>{about}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}

export function Empty({ icon: Icon, title, about, actions }: Headed & { icon: LucideIcon }): VNode {
  return (
    <div class="empty">
      <span class="tile">
        <Icon />
      </span>
      <div class="empty-title">{title}</div>
      {about && <p>{about}</p>}
      {actions}
    </div>
  );
}

/** One entry of a list: what it is, a line about it, and what can be done with it. */
export function Row({ icon: Icon, title, about, actions, children }: Headed & { icon: LucideIcon }): VNode {
  return (
    <li class="row">
      <span class="tile">
        <Icon />
      </span>
      <div class="row-text">
        <strong>{title}</strong>
        <p>{about}</p>
        {children}
      </div>
      <div class="actions">{actions}</div>
    </li>
  );
}

export function Skeleton(): VNode {
  return (
    <div class="skeleton" role="img" aria-label="Loading">
      <i />
      <i />
      <i />
    </div>
  );
}

/** What was loaded; until then a placeholder, and the cause if it failed. */
export function Await<T>({ loaded, children }: { loaded: Loaded<T>; children(data: T): ComponentChildren }): VNode {
  const { data } = loaded;
  // The banner of a lost connection speaks for everything that is still showing.
  const failure = data !== undefined && connection.value === "lost" ? undefined : loaded.failure;
  return (
    <>
      {failure && (
        <Notice tone="bad">
          {failure.message}{" "}
          <button type="button" class="link" onClick={refresh}>
            Try again
          </button>
        </Notice>
      )}
      {data === undefined ? !failure && <Skeleton /> : children(data)}
    </>
  );
}

export function Older({ more }: { more: (() => void) | undefined }): VNode | undefined {
  return (
    more && (
      <div class="more">
        <Button onPress={more}>Show older</Button>
      </div>
    )
  );
}

/** A list of `Row`s, once it has loaded. */
export function Rows<T>(props: { loaded: Loaded<T[]>; empty?: VNode; children(item: T): ComponentChildren }): VNode {
  return (
    <Await loaded={props.loaded}>
      {(list) => (list.length > 0 ? <ul>{list.map(props.children)}</ul> : props.empty)}
    </Await>
  );
}
