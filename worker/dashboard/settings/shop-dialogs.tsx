import type { VNode } from "preact";
import type { Shop } from "../../shops/shop.ts";
import { Copyable } from "../parts/copy.tsx";
import { openDialog } from "../parts/dialog.tsx";
import { Check, type Entries, Form, Input, Select } from "../parts/form.tsx";
import { toast } from "../parts/toasts.tsx";
import { change } from "../relay/request.ts";

export const PLATFORMS: Record<Shop["platform"], string> = { shopify: "Shopify", woocommerce: "WooCommerce" };

function ShopifySteps({ url }: Shop): VNode {
  return (
    <ol class="how">
      <li>
        In Shopify, open <b>Settings → Notifications → Webhooks</b> and choose <b>Create webhook</b>.
      </li>
      <li>
        Set the event to <b>Order creation</b>, the format to <b>JSON</b>, and the URL to:
        <Copyable what="the URL" text={url} />
      </li>
      <li>
        Do the same for <b>Order payment</b> and <b>Order cancellation</b>.
      </li>
      <li>Under the list, Shopify shows the key that it signs with. Paste it below.</li>
    </ol>
  );
}

function WooCommerceSteps({ url, secret }: Shop & { secret: string | undefined }): VNode {
  return (
    <ol class="how">
      <li>
        In WordPress, open <b>WooCommerce → Settings → Advanced → Webhooks</b> and choose <b>Add webhook</b>.
      </li>
      <li>
        Set the status to <b>Active</b>, the topic to <b>Order created</b>, and the delivery URL to:
        <Copyable what="the URL" text={url} />
      </li>
      <li>
        {secret ? "Paste this secret, which is shown only once:" : "Give it a secret, and paste the same one below."}
        {secret && <Copyable what="the secret" text={secret} />}
      </li>
      <li>
        Do the same for <b>Order updated</b>, which is the one that prints most orders.
      </li>
    </ol>
  );
}

/** `shops` is the path of the location's shops, and `secret` one that the relay has just made. */
export function showSteps(shops: string, shop: Shop, secret?: string): void {
  openDialog(`Connect ${PLATFORMS[shop.platform]}`, (close) => {
    async function finish(form: Entries): Promise<void> {
      if (form.text("secret")) await change("PATCH", `${shops}/${shop.id}`, { secret: form.text("secret") });
      close();
    }
    const hint = shop.hasSecret ? "Leave it empty to keep the present one." : "Orders are refused until it is set.";
    return (
      <Form submit="Done" onSubmit={finish}>
        {shop.platform === "shopify" ? <ShopifySteps {...shop} /> : <WooCommerceSteps {...shop} secret={secret} />}
        {!secret && <Input label="Signing secret" name="secret" spellcheck={false} hint={hint} />}
      </Form>
    );
  });
}

export function connectShop(shops: string): void {
  openDialog("Connect a shop", (close) => {
    async function create(form: Entries): Promise<void> {
      const wanted = { platform: form.text("platform"), name: form.text("name") };
      const shop = await change<Shop & { secret: string | null }>("POST", shops, wanted);
      close();
      showSteps(shops, shop, shop.secret ?? undefined);
    }
    return (
      <Form submit="Continue" onSubmit={create} onCancel={close}>
        <Select label="Platform" name="platform" choices={Object.entries(PLATFORMS)} />
        <Input label="Name" name="name" maxLength={100} hint="Optional. It tells two shops apart." />
      </Form>
    );
  });
}

export function editShop(shops: string, shop: Shop): void {
  openDialog("What prints", (close) => {
    async function save(form: Entries): Promise<void> {
      await change("PATCH", `${shops}/${shop.id}`, {
        name: form.text("name"),
        maxAgeHours: form.text("maxAgeHours") ? Number(form.text("maxAgeHours")) : null,
        paidOnly: form.has("paidOnly"),
        printOnHold: form.has("printOnHold"),
        showOptions: form.list("showOptions"),
        hideOptions: form.list("hideOptions"),
      });
      close();
      toast("The shop's settings are saved.");
    }
    return (
      <Form submit="Save" onSubmit={save} onCancel={close}>
        <Input label="Name" name="name" initial={shop.name} maxLength={100} />
        <Input
          label="Skip orders older than (hours)"
          name="maxAgeHours"
          type="number"
          step="any"
          initial={shop.maxAgeHours}
          hint="Empty for no limit."
        />
        <Check label="Only paid orders" name="paidOnly" initial={shop.paidOnly} hint="Cash on delivery never prints." />
        {shop.platform === "woocommerce" && (
          <Check label="Orders on hold too" name="printOnHold" initial={shop.printOnHold} />
        )}
        <div class="pair">
          <Input
            label="Options to hide"
            name="hideOptions"
            initial={shop.hideOptions.join(", ")}
            hint="Their keys, between commas."
          />
          <Input
            label="Hidden options to print"
            name="showOptions"
            initial={shop.showOptions.join(", ")}
            hint="Keys that start with an underscore."
          />
        </div>
      </Form>
    );
  });
}
