import { LruCache } from "../../model/lru-cache.ts";
import { Problem } from "../../model/problem.ts";
import type { Settings } from "../settings.ts";

/** The binding doesn't tell when its window ends. This is the period that wrangler.toml gives each. */
const PERIOD_SECONDS = 10;
const PUBLIC_REQUESTS = 60;
const LOOK_UP_INTERVAL_MS = 100;
const LONGEST_WAIT_MS = 1_000;

function rateLimited(detail: string): Problem {
  return new Problem("rate_limited", detail, { headers: { "Retry-After": String(PERIOD_SECONDS) } });
}

export async function countTenantRequest({ TENANT_RATE_LIMIT }: Settings, tenant: string): Promise<void> {
  if (!TENANT_RATE_LIMIT || (await TENANT_RATE_LIMIT.limit({ key: tenant })).success) return;
  throw rateLimited("The tenant has sent too many requests. Slow down.");
}

/** Limits each address's anonymous requests. Anyone can send those, so the limit holds even where the binding is missing. */
export class PublicLimiter {
  readonly #windows = new LruCache<{ until: number; count: number }>(10_000);

  async count({ PUBLIC_RATE_LIMIT }: Settings, request: Request): Promise<void> {
    const key = addressOf(request);
    const isWithin = PUBLIC_RATE_LIMIT ? (await PUBLIC_RATE_LIMIT.limit({ key })).success : this.#countHere(key);
    if (!isWithin) throw rateLimited("This address has sent too many requests without a credential. Slow down.");
  }

  #countHere(address: string): boolean {
    const window = this.#windows.get(address) ?? this.#windows.set(address, { until: 0, count: 0 });
    if (window.until <= Date.now()) Object.assign(window, { until: Date.now() + PERIOD_SECONDS * 1_000, count: 0 });
    return ++window.count <= PUBLIC_REQUESTS;
  }
}

/**
 * Slows down addresses that keep failing to authenticate. The binding can't be read without counting, so the isolate
 * notes which addresses are over the limit. Their look-ups are then queued, and refused once the queue is full.
 * Keys that the isolate knows are not held up, and a good new one at a shared address is still looked up.
 */
export class AuthFailureLimiter {
  readonly #over = new LruCache<{ until: number; nextTurn: number }>(10_000);

  async throttle(request: Request): Promise<void> {
    const now = Date.now();
    const over = this.#over.get(addressOf(request));
    if (!over || over.until < now) return;
    const wait = Math.max(over.nextTurn - now, 0);
    if (wait > LONGEST_WAIT_MS) throw tooManyFailures();
    over.nextTurn = now + wait + LOOK_UP_INTERVAL_MS;
    await new Promise((resume) => setTimeout(resume, wait));
  }

  /** Counts an error if it is a 401, and gives the error to answer with. */
  async recordFailure(error: unknown, { AUTH_FAILURE_LIMIT }: Settings, request: Request): Promise<unknown> {
    if (!AUTH_FAILURE_LIMIT || !(error instanceof Problem) || error.status !== 401) return error;
    const address = addressOf(request);
    if ((await AUTH_FAILURE_LIMIT.limit({ key: address })).success) return error;
    const over = this.#over.get(address) ?? this.#over.set(address, { until: 0, nextTurn: 0 });
    over.until = Date.now() + PERIOD_SECONDS * 1_000;
    return tooManyFailures();
  }
}

function tooManyFailures(): Problem {
  return rateLimited("Too many requests from this address have failed to authenticate.");
}

/** Cloudflare sets this header. One subscriber has a whole IPv6 /64, so that counts as one address. */
export function addressOf(request: Request): string {
  const address = request.headers.get("CF-Connecting-IP") ?? "";
  if (!address.includes(":")) return address;
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  return [...head, ...new Array(Math.max(8 - head.length - tail.length, 0)).fill("0"), ...tail].slice(0, 4).join(":");
}
