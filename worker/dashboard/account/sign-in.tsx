import type { VNode } from "preact";
import { Form, Input } from "../parts/form.tsx";
import { Notice } from "../parts/notice.tsx";
import { signIn, signInNotice } from "../relay/session.ts";

export function Starting(): VNode {
  return (
    <main class="door">
      <img src="/dashboard/icon.svg" alt="Tillwire is starting" />
      {signInNotice.value && <Notice tone="bad">{signInNotice.value} Trying again…</Notice>}
    </main>
  );
}

export function SignIn(): VNode {
  return (
    <main class="door">
      <img src="/dashboard/icon.svg" alt="" />
      <h1>Sign in to Tillwire</h1>
      <p>See which store needs help, and what to do about it.</p>
      <div class="panel">
        {signInNotice.value && <Notice tone="warn">{signInNotice.value}</Notice>}
        <Form submit="Sign in" onSubmit={(form) => signIn(form.text("token"))}>
          <Input
            label="Admin token or key"
            name="token"
            type="password"
            autocomplete="current-password"
            ref={focus}
            required
            hint="The admin token was set when the relay was deployed. Whoever holds it can make you a key."
          />
        </Form>
      </div>
    </main>
  );
}

function focus(input: HTMLInputElement | null): void {
  input?.focus();
}
