import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { type Gateway, startGateway } from "../../src/local/gateway/gateway.ts";
import { newTenant } from "../support/client.ts";
import type { RunningWorker, Stack } from "../support/stack.ts";

export const MiB = 1024 * 1024;
export const TOO_LARGE = { status: 413, code: "too_large" };

/** The young generation is three semi-spaces, so the heap comes to 128 MB. */
const HEAP_CAP = "--max-old-space-size=116 --max-semi-space-size=4";

/** A local workerd has no memory limit. One that `start` launches dies if it needs more than Cloudflare allows. */
export async function withHeapCap<Started>(start: () => Promise<Started>): Promise<Started> {
  process.env.MINIFLARE_WORKERD_V8_FLAGS = HEAP_CAP;
  try {
    return await start();
  } finally {
    delete process.env.MINIFLARE_WORKERD_V8_FLAGS;
  }
}

/** The stack with a capped isolate, behind a gateway that allows the 64 MB which hosted Neon documents. */
export function capped(stack: Stack) {
  let gateway: Gateway;
  let worker: RunningWorker | undefined;
  const front = {
    adminToken: stack.adminToken,
    get url() {
      return worker?.url ?? "";
    },
    get gateway() {
      return gateway;
    },
    newTenant: () => newTenant(front, "acme"),
  };
  beforeAll(async () => {
    gateway = await startGateway({ upstream: stack.ownerUrl, responseBytes: 64 * MiB });
  });
  beforeEach(async () => {
    worker ??= await withHeapCap(() => stack.startWorker({ DATABASE_URL: gateway.urlFor(stack.workerUrl) }));
  });
  // An isolate that has run out of memory must not fail the later tests too.
  afterEach(({ task }) => {
    if (task.result?.state === "fail") worker = undefined;
  });
  afterAll(() => gateway.close());
  return front;
}

export const times = (length, make) => Array.from({ length }, (_, at) => make(at));

/** A JSON array of this many copies of `member`, as text. */
export const arrayOf = (count: number, member: string): string => `[${`${member},`.repeat(count - 1)}${member}]`;

/** The status and the code, so that a failure doesn't print megabytes. */
export const outcomeOf = ({ status, body }) => ({ status, code: body?.code });

export function expectStatus({ status, text }, expected: number): void {
  expect(status, text.slice(0, 300)).toBe(expected);
}
