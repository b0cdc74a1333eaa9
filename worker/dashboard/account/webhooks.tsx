import { Ban, CircleCheck, Plus, Send, Trash2, TriangleAlert, Webhook } from "lucide-preact";
import type { VNode } from "preact";
import type { EventPattern, WebhookTestView, WebhookView } from "../../webhooks/schemas.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst, openDialog, showSecret } from "../parts/dialog.tsx";
import { Checks, type Entries, Form, Input } from "../parts/form.tsx";
import { Empty, PageHead, Row, Rows } from "../parts/layout.tsx";
import { Notice } from "../parts/notice.tsx";
import { asKnown, Status } from "../parts/status.tsx";
import { toast } from "../parts/toasts.tsx";
import { useList } from "../relay/loading.ts";
import { change, Failure } from "../relay/request.ts";
import { count } from "../words/count.ts";
import type { Look } from "../words/states.ts";
import { ReachFields, reachIn, reachInWords } from "./reach.tsx";

const EVENTS: [EventPattern, string][] = [
  ["printer.*", "Printer changes"],
  ["agent.*", "Agents on and off"],
  ["job.uncertain", "Uncertain jobs"],
  ["job.failed", "Failed jobs"],
  ["job.expired", "Expired jobs"],
  ["job.*", "Every step of every job"],
];
const TROUBLE: EventPattern[] = ["printer.*", "job.uncertain", "job.failed", "job.expired"];

const STATES: Record<WebhookView["state"], Look> = {
  ok: { label: "Active", tone: "good", icon: CircleCheck },
  failing: { label: "Failing", tone: "bad", icon: TriangleAlert },
  disabled: { label: "Disabled", tone: "plain", icon: Ban },
};

function addWebhook(): void {
  openDialog("Add a webhook", (close) => {
    async function add(form: Entries): Promise<void> {
      if (!form.has("events")) throw new Failure("Tick at least one kind of event.");
      const wanted = { url: form.text("url"), events: form.all("events"), locations: reachIn(form) };
      const { secret, format } = await change<WebhookView & { secret: string }>("POST", "/v1/webhooks", wanted);
      close();
      if (format === "standard") showSecret("signing secret", secret, "Your server checks each delivery with it.");
    }
    return (
      <Form submit="Add webhook" onSubmit={add} onCancel={close}>
        <Input
          label="Address"
          name="url"
          inputMode="url"
          required
          placeholder="https://"
          hint="A Slack or Discord address gets plain sentences. Any other gets signed JSON."
        />
        <Checks legend="Events" name="events" choices={EVENTS} initial={TROUBLE} />
        <ReachFields />
      </Form>
    );
  });
}

function WebhookRow({ webhook }: { webhook: WebhookView }): VNode {
  const { id, url, events, lastError, dropped } = webhook;
  const path = `/v1/webhooks/${id}`;
  async function test(): Promise<void> {
    const { delivered, error } = await change<WebhookTestView>("POST", `${path}/test`);
    if (delivered) toast("The test event was delivered.");
    else toast(`The test event did not get through. ${error}`, "bad");
  }
  function remove(): void {
    const consequence = "Events that still wait for it are dropped.";
    confirmFirst("Delete this webhook?", consequence, "Delete webhook", () => change("DELETE", path));
  }
  const names = events.map((event) => new Map([["*", "All events"], ...EVENTS]).get(event) ?? event);
  return (
    <Row
      icon={Webhook}
      title={url}
      about={`${reachInWords(webhook.locations)} · ${names.join(", ")}`}
      actions={
        <>
          <Status pill look={asKnown(STATES[webhook.state])} />
          <Button icon={Send} onPress={test}>
            Send a test
          </Button>
          <Button kind="danger" icon={Trash2} label={`Delete ${url}`} onPress={remove} />
        </>
      }
    >
      {lastError && <Notice tone="warn">{lastError}</Notice>}
      {webhook.state === "disabled" && <p>A test that gets through switches it on again.</p>}
      {dropped > 0 && <p>{count(dropped, "event")} given up after three days.</p>}
    </Row>
  );
}

export function Webhooks(): VNode {
  const webhooks = useList<WebhookView>("/v1/webhooks");
  return (
    <>
      <PageHead
        title="Webhooks"
        about="Hear of trouble in Slack, in Discord or on your own server, with this page closed."
        actions={
          <Button kind="primary" icon={Plus} onPress={addWebhook}>
            Add a webhook
          </Button>
        }
      />
      <div class="panel">
        <Rows
          loaded={webhooks}
          empty={<Empty icon={Webhook} title="No webhooks yet" about="Add one to be told when a printer stops." />}
        >
          {(webhook) => <WebhookRow key={webhook.id} webhook={webhook} />}
        </Rows>
      </div>
    </>
  );
}
