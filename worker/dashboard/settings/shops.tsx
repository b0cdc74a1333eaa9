import { CircleCheck, CircleMinus, Plug, Plus, Settings2, ShoppingBag, Trash2, TriangleAlert } from "lucide-preact";
import type { VNode } from "preact";
import type { LocationView } from "../../api/schemas.ts";
import type { Delivery, Shop } from "../../shops/shop.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst } from "../parts/dialog.tsx";
import { Empty, Panel, Row, Rows } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { Status } from "../parts/status.tsx";
import { useList } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";
import { may } from "../relay/session.ts";
import type { Look } from "../words/states.ts";
import { now, spellTime } from "../words/time.ts";
import { connectShop, editShop, PLATFORMS, showSteps } from "./shop-dialogs.tsx";

const LEVELS: Record<Delivery["level"], Look> = {
  ok: { label: "Taken", tone: "good", icon: CircleCheck },
  ignored: { label: "Skipped", tone: "plain", icon: CircleMinus },
  warning: { label: "Refused", tone: "warn", icon: TriangleAlert },
};

/** A delivery that prints nothing makes no event, and whoever connects a shop is waiting for just that. */
const LOOK_AGAIN_MS = 10_000;

function ShopRow({ location, shop }: { location: LocationView; shop: Shop }): VNode {
  const shops = `${locationPath(location)}/shops`;
  const last = shop.lastDelivery;
  const deliveries = useList<Delivery>(last && `${shops}/${shop.id}/deliveries`, Date.parse(last?.at ?? "")).data ?? [];
  const name = shop.name || PLATFORMS[shop.platform];
  const moment = (time: string) => spellTime(time, "moment", location.timezone);
  function remove(): void {
    const consequence = "Its new orders stop printing. Delete its webhooks in the shop too.";
    confirmFirst(`Disconnect ${name}?`, consequence, "Disconnect", () => change("DELETE", `${shops}/${shop.id}`));
  }
  const warning = last?.level === "warning" && last.message;
  return (
    <Row
      icon={ShoppingBag}
      title={<bdi>{name}</bdi>}
      about={`${PLATFORMS[shop.platform]} · ${last ? `Last heard from ${moment(last.at)}` : "Not heard from yet"}`}
      actions={
        may("admin") && (
          <>
            <Button icon={Plug} onPress={() => showSteps(shops, shop)}>
              How to connect
            </Button>
            <Button icon={Settings2} label={`Settings of ${name}`} onPress={() => editShop(shops, shop)} />
            <Button kind="danger" icon={Trash2} label={`Disconnect ${name}`} onPress={remove} />
          </>
        )
      }
    >
      {(warning || !shop.hasSecret) && (
        <Notice tone="warn">{warning || "It has no signing secret yet, so its orders are refused."}</Notice>
      )}
      {last && (
        <details>
          <summary>What it sent lately</summary>
          <ol class="deliveries">
            {deliveries.map(({ at, order, level, message }, index) => (
              <li key={index}>
                <Status look={LEVELS[level]} /> <time dateTime={at}>{moment(at)}</time>
                <p>{order ? `Order ${order}: ${message}` : message}</p>
              </li>
            ))}
          </ol>
        </details>
      )}
    </Row>
  );
}

export function Shops({ location }: { location: LocationView }): VNode {
  const path = `${locationPath(location)}/shops`;
  const turn = Math.floor(now.value / LOOK_AGAIN_MS);
  const shops = useList<Shop>(path, document.hidden ? 0 : turn);
  return (
    <Panel
      title="Shops"
      about="Orders from Shopify and WooCommerce print here, with no plugin."
      actions={
        may("admin") && (
          <Button kind="primary" icon={Plus} onPress={() => connectShop(path)}>
            Connect a shop
          </Button>
        )
      }
    >
      <Rows
        loaded={shops}
        empty={
          <Empty icon={ShoppingBag} title="No shop is connected" about="It takes one address, pasted into the shop." />
        }
      >
        {(shop) => <ShopRow key={shop.id} {...{ location, shop }} />}
      </Rows>
    </Panel>
  );
}
