import { render } from "preact";
import { App } from "./shell/app.tsx";
import { followAddress } from "./state/route.ts";
import { resume, signInByLink } from "./state/session.ts";

if (!followAddress(signInByLink)) void resume();
render(<App />, document.getElementById("console") as HTMLElement);
