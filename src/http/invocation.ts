import type { Context } from "hono";
import type { Invocation } from "./events-module.ts";

export function invocationOf(c: Context): Invocation {
  const waitUntil = (work: Promise<unknown>): void => {
    try {
      c.executionCtx.waitUntil(work);
    } catch {
      // Hono was called without a context, as in a test. The work goes on for as long as the process does.
    }
  };
  return { settings: c.env, waitUntil };
}
