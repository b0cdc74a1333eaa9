import { KeyRound, Plus } from "lucide-preact";
import type { VNode } from "preact";
import type { KeyView } from "../../api/schemas.ts";
import { Button } from "../parts/button.tsx";
import { confirmFirst, openDialog, showSecret } from "../parts/dialog.tsx";
import { type Entries, Form, Input, Select } from "../parts/form.tsx";
import { Empty, PageHead, Row, Rows } from "../parts/layout.tsx";
import { useList } from "../relay/loading.ts";
import { change, session } from "../relay/request.ts";
import { spellTime } from "../words/time.ts";
import { grantInWords, ReachFields, reachIn } from "./reach.tsx";

const ROLES = [
  ["print", "Print: send and reprint jobs"],
  ["view", "View: see everything, change nothing"],
  ["admin", "Admin: print, view and change settings"],
] as const;

function createKey(): void {
  openDialog("Create a key", (close) => {
    async function create(form: Entries): Promise<void> {
      const wanted = { name: form.text("name"), role: form.text("role"), locations: reachIn(form) };
      const { key } = await change<{ key: string }>("POST", "/v1/keys", wanted);
      close();
      showSecret("key", key, "Sign in with it here, or send it to the API as a bearer token.");
    }
    return (
      <Form submit="Create key" onSubmit={create} onCancel={close}>
        <Input label="Name" name="name" required maxLength={100} hint="Who or what will use it." />
        <Select label="Role" name="role" choices={ROLES} />
        <ReachFields />
      </Form>
    );
  });
}

function revoke({ id, name }: KeyView): void {
  const own = id === session.value?.key ? " You are signed in with it." : "";
  const consequence = `Whatever uses it stops working within seconds: browsers are signed out, and the webhooks that it made are switched off.${own}`;
  confirmFirst(`Revoke ${name}?`, consequence, "Revoke key", () => change("DELETE", `/v1/keys/${id}`));
}

export function Keys(): VNode {
  const keys = useList<KeyView>("/v1/keys");
  return (
    <>
      <PageHead
        title="Keys"
        about="Give each shop and each person a key of their own, so that one can be revoked alone."
        actions={
          <Button kind="primary" icon={Plus} onPress={createKey}>
            Create a key
          </Button>
        }
      />
      <div class="panel">
        <Rows
          loaded={keys}
          empty={
            <Empty icon={KeyRound} title="No keys yet" about="A key can be limited to one role and one location." />
          }
        >
          {(key) => (
            <Row
              key={key.id}
              icon={KeyRound}
              title={<bdi>{key.name}</bdi>}
              about={`${grantInWords(key)} · Created ${spellTime(key.createdAt, "date")}`}
              actions={
                <Button kind="danger" label={`Revoke ${key.name}`} onPress={() => revoke(key)}>
                  Revoke
                </Button>
              }
            />
          )}
        </Rows>
      </div>
    </>
  );
}
