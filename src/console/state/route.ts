import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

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
/** By the mark that each entry of the browser's history is given. */
const scrollPositions = new Map<number, number>();
let entry = 0;

export function withQuery(path: string, query?: URLSearchParams | Record<string, string>): string {
  const text = String(new URLSearchParams(query));
  return text ? `${path}?${text}` : path;
}

/** The page has a `<base>`, against which a bare fragment would load it again. */
export const hrefOf = (place: string): string => `${location.pathname}${location.search}#${place}`;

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
  if (!mayLeave()) return;
  history[how](null, "", hrefOf(place));
  readAddress();
}

/** For work that ends by going somewhere. It says whether this page is still shown, since the user may have moved on. */
export function isStillHere(): () => boolean {
  const { path } = route.value;
  return () => route.value.path === path;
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

/** Starts to follow the address, and says whether it held a key. `#key=…` is taken out of it before anything else. */
export function followAddress(onKey: (key: string) => void): boolean {
  const follow = (): boolean => {
    const key = new URLSearchParams(location.hash.slice(1)).get("key");
    const isLink = key !== null && !location.hash.startsWith("#/");
    if (isLink) history.replaceState(null, "", hrefOf("/"));
    if (!mayLeave()) {
      history.pushState(null, "", hrefOf(withQuery(route.value.path, route.value.query)));
      return false;
    }
    readAddress();
    if (isLink) onKey(key);
    return isLink;
  };
  // The browser would scroll before the rows have arrived.
  history.scrollRestoration = "manual";
  addEventListener("hashchange", follow);
  addEventListener("beforeunload", (event) => hasUnsavedText && event.preventDefault());
  return follow();
}

function readAddress(): void {
  const [, path = "", search = ""] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  scrollPositions.set(entry, scrollY);
  entry = history.state?.entry ?? Math.random();
  history.replaceState({ entry }, "");
  route.value = {
    path: path || "/",
    query: new URLSearchParams(search),
    visit: route.value.visit + 1,
    scrolledTo: scrollPositions.get(entry),
  };
  lastQueries.set(route.value.path, route.value.query);
}
