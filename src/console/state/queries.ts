import { QueryClient } from "@tanstack/query-core";
import { type Failure, failureOf } from "../api/http.ts";

const FIRST_PAUSE_MS = 1_000;
const LONGEST_PAUSE_MS = 15_000;

/** Whether asking again may help: there was no answer, the server is in trouble, or the tenant is suspended. */
export const mayPass = ({ status, code }: Failure): boolean =>
  status === 0 || status === 408 || status === 429 || status >= 500 || code === "tenant_suspended";

const awaitsRecovery = ({ state }: { readonly state: { readonly error: unknown } }): boolean =>
  state.error !== null && mayPass(failureOf(state.error));

/** Runs every read. One that failed is repeated after a growing pause, on reconnecting, and on coming back to the tab. */
export const queries = new QueryClient({
  defaultOptions: {
    queries: {
      // A failure is shown at once, also when the browser is offline, and the repeats come after that.
      retry: false,
      networkMode: "always",
      refetchInterval: (query) =>
        awaitsRecovery(query) && Math.min(FIRST_PAUSE_MS * 2 ** (query.state.errorUpdateCount - 1), LONGEST_PAUSE_MS),
      refetchOnReconnect: awaitsRecovery,
      refetchOnWindowFocus: awaitsRecovery,
      // Nothing is kept for a screen that has been left.
      gcTime: 0,
      structuralSharing: false,
    },
  },
});

queries.mount();
