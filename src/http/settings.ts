import { tenantId } from "../auth/credential.ts";
import type { JwtSettings } from "../auth/jwt.ts";
import type { Databases } from "../db/driver/databases.ts";
import { createDriver, type Driver } from "../db/driver/neon-driver.ts";
import { metered, type RoundTripMeter } from "../db/driver/round-trip-meter.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";

/** A Workers rate-limiting binding. */
export interface RateLimit {
  limit(options: { key: string }): Promise<{ success: boolean }>;
}

/**
 * What the library reads from the Worker's environment. Extend it for your own variables and bindings.
 *
 * @example
 * interface Env extends Settings {
 *   MAIL_TOKEN: string;
 * }
 */
export interface Settings extends JwtSettings {
  /** The connection string of the Worker's own role, never the owner's. */
  readonly DATABASE_URL?: string;
  /** Opens `/admin`. */
  readonly ADMIN_TOKEN?: string;
  /** Where people reach the Worker, such as `https://api.example.com`. Links in mail start with it. */
  readonly PUBLIC_ORIGIN?: string;
  /** How many invitations one tenant may send in a day: 100 unless set. */
  readonly INVITATIONS_PER_DAY?: string | number;
  /** The origins that browsers may call from, comma-separated. */
  readonly CORS_ORIGINS?: string;
  /** How many functions may keep query plans in a database: 32 unless set. With 0, none is made or called. */
  readonly MAX_KEPT_PLANS?: string | number;
  /** Counts each tenant's requests. */
  readonly TENANT_RATE_LIMIT?: RateLimit;
  /** Counts each address's failures to authenticate. */
  readonly AUTH_FAILURE_LIMIT?: RateLimit;
  /** Counts each address's requests that have the role `public`. Without it, each isolate counts for itself. */
  readonly PUBLIC_RATE_LIMIT?: RateLimit;
  /** The static files that the package ships in dist/assets. */
  readonly ASSETS?: { fetch(url: string, init: { headers: Record<string, string> }): Promise<Response> };
}

/** Spreads tenants over several databases. Without it, all are in the one at `DATABASE_URL`. */
export interface Placement {
  /** The connection string of a tenant's database. For any one tenant it must never change, unless you move it. */
  of(tenantId: string, settings: Settings): string | undefined;
  /** Every string that `of` can give. */
  all(settings: Settings): readonly (string | undefined)[];
}

const ONE_DATABASE: Placement = {
  of: (_tenant, settings) => settings.DATABASE_URL,
  all: (settings) => [settings.DATABASE_URL],
};

/** For the round trips that no deadline ends sooner: the operator's, and those of an interactive transaction. */
const roundTripTimeoutMs = (statementTimeoutMs: number): number => 3 * statementTimeoutMs + 5_000;

function mostKeptPlans({ MAX_KEPT_PLANS = 32 }: Settings): number {
  if (/^\d+$/.test(String(MAX_KEPT_PLANS)) && Number(MAX_KEPT_PLANS) <= 5_000) return Number(MAX_KEPT_PLANS);
  throw new Problem("misconfigured", "The setting MAX_KEPT_PLANS must be a whole number from 0 to 5000.");
}

export type Connect = (settings: Settings, meter?: RoundTripMeter) => Databases;

export function createConnect(statementTimeoutMs: number, placement = ONE_DATABASE): Connect {
  const drivers = new LruCache<Driver>(1_000);
  return (settings, meter) => {
    const at = (url = ""): Driver => {
      const key = `${settings.MAX_KEPT_PLANS} ${url}`;
      const driver =
        drivers.get(key) ??
        drivers.set(key, createDriver(url, roundTripTimeoutMs(statementTimeoutMs), mostKeptPlans(settings)));
      return meter ? metered(driver, meter) : driver;
    };
    return {
      of: (tenant) => at(placement.of(tenantId(tenant), settings)),
      all: () => [...new Set(placement.all(settings))].map(at),
    };
  };
}
