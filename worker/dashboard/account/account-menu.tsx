import { LogOut, UserRound } from "lucide-preact";
import type { VNode } from "preact";
import { chime } from "../alerts.ts";
import { Button } from "../parts/button.tsx";
import { Segments } from "../parts/controls.tsx";
import { toast } from "../parts/toasts.tsx";
import { notifications, sound, theme } from "../preferences.ts";
import { session } from "../relay/request.ts";
import { signOut } from "../relay/session.ts";
import { grantInWords } from "./reach.tsx";

const THEMES = [
  ["system", "Auto"],
  ["light", "Light"],
  ["dark", "Dark"],
] as const;

const ON_OFF = [
  ["off", "Off"],
  ["on", "On"],
] as const;

function chooseTheme(choice: string): void {
  theme.value = choice;
}

function chooseSound(choice: string): void {
  sound.value = choice;
  if (choice === "on") void chime();
}

async function chooseNotifications(choice: string): Promise<void> {
  const allowed = choice === "off" || (await window.Notification?.requestPermission()) === "granted";
  if (allowed) notifications.value = choice;
  else toast("This browser blocks notifications from this page. Allow them in its site settings.", "bad");
}

export function AccountMenu(): VNode {
  const settings = [
    { label: "Theme", value: theme.value, choices: [...THEMES], onChange: chooseTheme },
    { label: "Sound on trouble", value: sound.value, choices: [...ON_OFF], onChange: chooseSound },
    { label: "Notifications", value: notifications.value, choices: [...ON_OFF], onChange: chooseNotifications },
  ];
  return (
    <>
      <button type="button" class="button icon round" popovertarget="account" aria-label="Account and alerts">
        <UserRound />
      </button>
      <div id="account" class="menu" popover="auto">
        <div>
          <strong>
            <bdi>{session.value?.name}</bdi>
          </strong>
          <p class="hint">{session.value && grantInWords(session.value)}</p>
        </div>
        {settings.map((setting) => (
          <div key={setting.label} class="menu-line">
            {setting.label}
            <Segments<string> {...setting} />
          </div>
        ))}
        <Button icon={LogOut} onPress={signOut}>
          Sign out
        </Button>
      </div>
    </>
  );
}
