import { Pencil, Plus, Route as RouteIcon, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { LocationView } from "../../api/schemas.ts";
import type { Route } from "../../orders/routing.ts";
import type { RoutesView } from "../../orders/views.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst, openDialog } from "../parts/dialog.tsx";
import { Check, Checks, type Entries, Form, Input, Select } from "../parts/form.tsx";
import { Await, Empty, Panel, Row } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { useRead } from "../relay/loading.ts";
import { change, locationPath } from "../relay/request.ts";
import { printerName } from "../words/jobs.ts";
import { TEMPLATES } from "../words/templates.ts";

type Filter = keyof NonNullable<Route["items"]>;

const FILTERS: [Filter, string][] = [
  ["categories", "Categories"],
  ["names", "Item names"],
  ["skus", "SKUs"],
  ["productIds", "Product ids"],
  ["vendors", "Vendors"],
];
const FULFILLMENT = { pickup: "Pickup", delivery: "Delivery", shipping: "Shipping", dine_in: "Dine in" };

function inWords({ items = {}, otherItems, fulfillment = [], methods = [], copies = 1 }: Route): string {
  const taken = FILTERS.flatMap(([name, label]) => (items[name]?.length ? `${label}: ${items[name].join(", ")}` : []));
  if (otherItems) taken.push("Items that no other route takes");
  const orders = [...fulfillment.map((type) => FULFILLMENT[type]), ...methods];
  return [
    taken.join("; ") || "All items",
    orders.length > 0 ? `Only ${orders.join(", ")}` : "Every order",
    ...(copies > 1 ? [`${copies} copies`] : []),
  ].join(" · ");
}

function editRoute(location: LocationView, route: Route | undefined, save: (route: unknown) => Promise<unknown>): void {
  const ids = new Set([...location.printers.map(({ id }) => id), ...(route?.printer ? [route.printer] : [])]);
  const printers = [...ids].map((id) => [id, printerName(location, id)] as const);
  // A value that holds a comma can be set through the API, and must survive the editing of another field.
  const listIn = (form: Entries, name: string, was: string[] | undefined) =>
    form.text(name) === (was?.join(", ") ?? "") ? was : form.list(name);
  const routeIn = (form: Entries) => ({
    template: form.text("template"),
    printer: form.text("printer") || undefined,
    copies: Number(form.text("copies")),
    items: Object.fromEntries(FILTERS.map(([name]) => [name, listIn(form, name, route?.items?.[name])])),
    otherItems: form.has("otherItems"),
    fulfillment: form.all("fulfillment"),
    methods: listIn(form, "methods", route?.methods),
  });
  openDialog(route ? "Change the route" : "Add a route", (close) => (
    <Form submit="Save route" onSubmit={(form) => save(routeIn(form)).then(close)} onCancel={close}>
      <div class="pair">
        <Select label="Print a" name="template" initial={route?.template} choices={Object.entries(TEMPLATES)} />
        <Select
          label="On"
          name="printer"
          initial={route?.printer}
          choices={[["", "The default printer"], ...printers]}
        />
      </div>
      <Input label="Copies" name="copies" type="number" min={1} max={10} required initial={route?.copies ?? 1} />
      <details open={route?.otherItems || FILTERS.some(([name]) => route?.items?.[name]?.length)}>
        <summary>Only some items</summary>
        <p class="hint">An item that matches any value is taken. Put commas between values; * stands for any text.</p>
        <div class="pair">
          {FILTERS.map(([name, label]) => (
            <Input key={name} label={label} name={name} initial={route?.items?.[name]?.join(", ")} />
          ))}
        </div>
        <Check label="Items that no other route takes" name="otherItems" initial={route?.otherItems} />
      </details>
      <details open={!!(route?.fulfillment?.length || route?.methods?.length)}>
        <summary>Only some orders</summary>
        <Checks legend="Types" name="fulfillment" choices={Object.entries(FULFILLMENT)} initial={route?.fulfillment} />
        <Input label="Shipping or pickup methods" name="methods" initial={route?.methods?.join(", ")} />
      </details>
    </Form>
  ));
}

export function Routes({ location }: { location: LocationView }): VNode {
  const path = `${locationPath(location)}/routes`;
  const loaded = useRead<RoutesView>(path);
  const routes = loaded.data?.routes ?? [];
  const put = (routes: unknown[]) => change("PUT", path, { routes });
  const add = () => editRoute(location, undefined, (route) => put([...routes, route]));

  function row(route: Route, index: number): VNode {
    const printer = route.printer ? printerName(location, route.printer) : "the default printer";
    const title = `${TEMPLATES[route.template]} on ${printer}`;
    const edit = () => editRoute(location, route, (changed) => put((routes as unknown[]).with(index, changed)));
    const remove = () =>
      confirmFirst("Delete this route?", `${title}.`, "Delete route", () => put(routes.toSpliced(index, 1)));
    const actions = (
      <>
        <Button icon={Pencil} label={`Change: ${title}`} onPress={edit} />
        <Button kind="danger" icon={Trash2} label={`Delete: ${title}`} onPress={remove} />
      </>
    );
    return <Row key={index} icon={RouteIcon} title={title} about={inWords(route)} actions={actions} />;
  }

  return (
    <Panel
      title="Routes"
      about="Which tickets an order makes, and where each prints."
      actions={
        <Button kind="primary" icon={Plus} disabled={!loaded.data} onPress={add}>
          Add a route
        </Button>
      }
    >
      <Await loaded={loaded}>
        {({ warnings }) => (
          <>
            {warnings.map((warning) => (
              <Notice key={warning} tone="warn">
                {warning}
              </Notice>
            ))}
            {routes.length > 0 ? (
              <ul>{routes.map(row)}</ul>
            ) : (
              <Empty
                icon={RouteIcon}
                title="Every order prints one receipt on the default printer"
                about="Routes take the place of that: food to the kitchen, drinks to the bar, a receipt at the counter."
              />
            )}
          </>
        )}
      </Await>
    </Panel>
  );
}
