import { render } from "preact";
import { App } from "./shell/app.tsx";
import { LINKS, readRedirect, resume } from "./state/arrival.ts";
import { followAddress } from "./state/route.ts";

readRedirect();
followAddress(LINKS);
void resume();
render(<App />, document.getElementById("console") as HTMLElement);
