import { render } from "preact";
import { watchForTrouble } from "./alerts.ts";
import { App } from "./app.tsx";
import { followRelay } from "./relay/live.ts";
import { resumeSession } from "./relay/session.ts";

resumeSession();
followRelay();
watchForTrouble();
render(<App />, document.getElementById("app") as HTMLElement);
