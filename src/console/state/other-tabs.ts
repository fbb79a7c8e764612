// A link that is opened in a new tab is signed in by the tab that it was in. So the key needs no lasting storage, and
// with several tenants open, the new tab has the right one.

import type { Credential } from "../api/credential.ts";

/**
 * A tab says that it `opened` a link, the new tab `asks` by its address, and the first one `gives` the credential.
 * A tab that finds a person's cookie says that it `arrived`, and a tab that holds an invitation `invites` it.
 */
interface Message {
  readonly type: "opened" | "asks" | "gives" | "arrived" | "invites" | "signedOut";
  readonly href?: string;
  readonly credential?: Credential;
  readonly invitation?: string;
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
  listen(({ type, href = "" }) => {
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

export const tellPersonSignedOut = (): void => post({ type: "signedOut" });

export const onPersonSignedOut = (hear: () => void): void => listen(({ type }) => type === "signedOut" && hear());

/** A mailed link signs a person in in a new tab, and their invitation follows them there. */
export function handInvitationOver(take: () => string | undefined): void {
  listen(({ type }) => {
    const invitation = type === "arrived" && take();
    if (invitation) post({ type: "invites", invitation });
  });
}

/** It never resolves if no tab waits with an invitation. */
export function takeInvitationOver(): Promise<string> {
  return new Promise((resolve) => {
    listen(({ invitation }) => invitation && resolve(invitation));
    post({ type: "arrived" });
  });
}
