import { signal } from "@preact/signals";
import { createBrowserHistory, type HistoryLocation, parseHref } from "@tanstack/history";
import { useLayoutEffect } from "preact/hooks";
import { currentCredential, isCurrent, signInState } from "./session.ts";

/** The view is in the fragment, as `#/sales/orders?q=tea`, so the Worker serves one page for all of them. */
export interface Route {
  readonly path: string;
  readonly query: URLSearchParams;
  /** Counts navigations, so that going to the same place reads it anew. */
  readonly visit: number;
  /** After Back or Forward, how far down the page was when it was left. */
  readonly scrolledTo?: number | undefined;
}

export const route = signal<Route>({ path: "/", query: new URLSearchParams(), visit: 0 });

let hasUnsavedText = false;
const lastQueries = new Map<string, URLSearchParams>();
/** By the key of each entry in the browser's history. */
const scrollPositions = new Map<string | undefined, number>();
let shown: HistoryLocation | undefined;

// One tenant's filters hold its names and ids.
signInState.subscribe(({ session }) => session || lastQueries.clear());

export function withQuery(path: string, query?: URLSearchParams | Record<string, string>): string {
  const text = String(new URLSearchParams(query));
  return text ? `${path}?${text}` : path;
}

/** The page has a `<base>`, against which a bare fragment would load it again. */
export const hrefOf = (place: string): string => `${location.pathname}${location.search}#${place}`;

const address = createBrowserHistory({
  createHref: hrefOf,
  parseLocation: () => parseHref(location.hash.slice(1) || "/", history.state),
});

/** A copy with these parameters set, or removed where they are blank. */
export function changed(query: URLSearchParams, changes: Record<string, string | undefined>): URLSearchParams {
  const copy = new URLSearchParams(query);
  for (const [name, value] of Object.entries(changes)) {
    if (value) copy.set(name, value);
    else copy.delete(name);
  }
  return copy;
}

export function go(place: string, how: "pushState" | "replaceState" = "pushState"): void {
  if (mayLeave()) address[how === "pushState" ? "push" : "replace"](place);
}

/** For work that ends by going somewhere. It says whether this page is still shown, since the user may have moved on. */
export function isStillHere(): () => boolean {
  const { path } = route.value;
  const credential = currentCredential();
  return () => route.value.path === path && isCurrent(credential);
}

/** A path with the filters, order and page that it was last shown with. */
export const asLastSeen = (path: string): string => withQuery(path, lastQueries.get(path));

export function mayLeave(): boolean {
  if (hasUnsavedText && !confirm("Leave without saving your changes?")) return false;
  hasUnsavedText = false;
  return true;
}

/** Asks before the page is left while `isUnsaved`. The function that it gives stops that at once. */
export function useLeaveGuard(isUnsaved: boolean): () => void {
  const release = (): void => {
    hasUnsavedText = false;
  };
  useLayoutEffect(() => {
    hasUnsavedText = isUnsaved;
    return release;
  }, [isUnsaved]);
  return release;
}

/** Starts to follow the address. A secret, such as `#key=…`, is taken out of it at once, and given to `links.key`. */
export function followAddress(links: Readonly<Record<string, (secret: string) => void>>): void {
  /** After a link, Back or Forward, or a typed address. The library's blockers can't take back the first or the last. */
  const arrive = (): void => {
    const { href } = address.location;
    const given = new URLSearchParams(href.startsWith("/") ? "" : href);
    const link = Object.keys(links).find((name) => given.has(name));
    const isAllowed = mayLeave();
    // An entry that the browser made has no key yet.
    if (link || history.state === null) address.replace(link ? "/" : href);
    address.flush();
    if (!isAllowed) address.push(shown?.href ?? "/");
    else if (shown !== address.location) show(address.location);
    if (isAllowed && link) links[link]?.(given.get(link) ?? "");
  };
  address.subscribe(({ location, action: { type } }) => {
    if (type !== "PUSH" && type !== "REPLACE") arrive();
    // The screen stays as it is while its address is being put back.
    else if (!hasUnsavedText) show(location);
  });
  // The browser would scroll before the rows have arrived.
  history.scrollRestoration = "manual";
  addEventListener("beforeunload", (event) => hasUnsavedText && event.preventDefault());
  arrive();
}

function show(place: HistoryLocation): void {
  scrollPositions.set(shown?.state.key, scrollY);
  shown = place;
  route.value = {
    path: place.pathname || "/",
    query: new URLSearchParams(place.search),
    visit: route.value.visit + 1,
    scrolledTo: scrollPositions.get(place.state.key),
  };
  lastQueries.set(route.value.path, route.value.query);
}
