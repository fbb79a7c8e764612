import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Mail } from "../http/mail.ts";
import type { DatabaseRefusal } from "../local/gateway/refusals.ts";
import { readSettings } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { startIdentityProvider } from "./identity-provider.ts";
import { Mailbox } from "./mailbox.ts";
import { createPerson, type PersonClaims, type TestPerson } from "./person.ts";
import { startRefusal } from "./refusal.ts";
import { createTenant, type TestTenant } from "./tenant.ts";

/**
 * What `startTestStack` takes.
 *
 * @example
 * const options: TestStackOptions = { basePath: "/backend", variables: { CORS_ORIGINS: "*" } };
 */
export interface TestStackOptions {
  /** The folder of migrations: `drizzle` unless given. */
  readonly migrations?: string;
  /** Where the Worker mounts the API, as in `/backend`. */
  readonly basePath?: string;
  /** For the Worker, over those of wrangler.toml and .dev.vars. */
  readonly variables?: Readonly<Record<string, string>>;
  /** Has the Worker trust a local stand-in for its identity provider, so that `as({ claims })` can sign tokens. */
  readonly signIn?: boolean;
}

/**
 * A running Worker with a Postgres of its own.
 *
 * @example
 * let stack: TestStack;
 * before(async () => {
 *   stack = await startTestStack();
 * });
 */
export interface TestStack {
  /** Where the API is served, base path included. */
  readonly url: string;
  readonly adminToken: string;
  /** Straight to Postgres as the owner, who sees every tenant. */
  readonly ownerUrl: string;
  /** Tenants see nothing of each other, so a test that makes its own needs no cleaning up. */
  createTenant(name?: string): Promise<TestTenant>;
  /** A new person, signed in. It needs `signIn`. */
  createPerson(claims?: PersonClaims): Promise<TestPerson>;
  /** Waits for the oldest mail to this address that no call has given yet: of this kind, or of any. */
  nextMail(to: string, kind?: Mail["kind"]): Promise<Mail>;
  /**
   * Has the database turn the Worker away as Neon would, for every tenant: the next `times` attempts, or all until the
   * function that this gives is called.
   */
  refuse(refusal: DatabaseRefusal, times?: number): Promise<() => Promise<void>>;
  /** Ends the processes and erases the data. */
  stop(): Promise<void>;
}

/**
 * Runs the Worker of the wrangler.toml in the current folder on a new, migrated Postgres. It never uses the
 * `DATABASE_URL` of the environment, nor the data of `kindred dev`.
 *
 * @example
 * const stack = await startTestStack();
 * after(() => stack.stop());
 * const acme = await stack.createTenant();
 * const response = await acme.fetch("/api/v1/sales/orders");
 */
export async function startTestStack(options: TestStackOptions = {}): Promise<TestStack> {
  const { migrations = "drizzle", basePath = "" } = options;
  const provider = options.signIn ? await startIdentityProvider() : undefined;
  // All of a test's people come from one address.
  const variables = { SIGN_IN_ATTEMPTS: "10000", ...options.variables, ...provider?.variables };
  const dataFolder = await mkdtemp(join(tmpdir(), "kindred-test-"));
  const erase = (): Promise<void> => {
    provider?.stop();
    return rm(dataFolder, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const settings = readSettings({ PORT: "0", KINDRED_DATA_DIR: dataFolder });
    const mailbox = new Mailbox();
    const onMail = (mail: Mail): void => mailbox.add(mail);
    const stack = await startStack({ ...settings, migrations, basePath, variables, onMail, durable: false });
    return {
      url: stack.url,
      adminToken: stack.adminToken,
      ownerUrl: stack.ownerUrl,
      createTenant: (name = "Test") => createTenant(stack, name, provider),
      createPerson: (claims) => createPerson(stack.url, provider, claims),
      nextMail: (to, kind) => mailbox.next(to, kind),
      refuse: (refusal, times) => startRefusal(dataFolder, refusal, times),
      stop: () => stack.stop().finally(erase),
    };
  } catch (error) {
    await erase();
    throw error;
  }
}
