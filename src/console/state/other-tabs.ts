// A link that is opened in a new tab is signed in by the tab that it was in. So the key needs no lasting storage, and
// with several tenants open, the new tab has the right one.

export interface Credential {
  readonly token: string;
  readonly version?: string | undefined;
}

/** A tab says that it `opened` a link, the new tab `asks` by its address, and the first one `gives` the credential. */
interface Message {
  readonly type: "opened" | "asks" | "gives";
  readonly href: string;
  readonly credential?: Credential;
}

/** Long enough to choose from a link's menu, and for the new tab to load. */
const OFFER_MS = 60_000;

const channel = new BroadcastChannel(`kindred ${document.baseURI}`);
const post = (message: Message): void => channel.postMessage(message);
const listen = (hear: (message: Message) => void): void =>
  channel.addEventListener("message", ({ data }) => hear(data));

export function offerToNewTabs(current: () => Credential | undefined): void {
  const openedAt = new Map<string, number>();
  const note = (event: MouseEvent): void => {
    const href = (event.target as Element).closest("a")?.href;
    const staysHere = event.type === "click" && !(event.ctrlKey || event.metaKey || event.shiftKey);
    if (!href || staysHere) return;
    openedAt.set(href, Date.now());
    post({ type: "opened", href });
  };
  for (const type of ["click", "auxclick", "contextmenu"] as const) addEventListener(type, note, { capture: true });
  listen(({ type, href }) => {
    if (type === "opened") openedAt.delete(href);
    const credential = current();
    if (type === "asks" && credential && Date.now() - (openedAt.get(href) ?? 0) < OFFER_MS)
      post({ type: "gives", href, credential });
  });
}

/** It never resolves if no tab has just opened this address. */
export function askOpeningTab(): Promise<Credential> {
  const { href } = location;
  return new Promise((resolve) => {
    listen((message) => message.href === href && message.credential && resolve(message.credential));
    post({ type: "asks", href });
  });
}
