import type { Context } from "hono";
import { splitAtMount } from "./middleware/mount.ts";
import type { Settings } from "./settings.ts";

/** The Worker's environment, and in a request the means to go on working after the response. */
export interface Invocation {
  readonly settings: Settings;
  readonly request?: Request;
  /** The path that the request found the API mounted at. */
  readonly mount?: string;
  waitUntil?(work: Promise<unknown>): void;
}

export function invocationOf(c: Context): Invocation {
  const waitUntil = (work: Promise<unknown>): void => {
    try {
      c.executionCtx.waitUntil(work);
    } catch {
      // Hono was called without a context, as in a test. The work goes on for as long as the process does.
    }
  };
  return { settings: c.env, request: c.req.raw, mount: splitAtMount(c).mount, waitUntil };
}
