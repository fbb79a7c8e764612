import { randomUUID } from "node:crypto";
import type { Miniflare } from "miniflare";
import { afterAll, beforeAll, beforeEach, inject } from "vitest";
import { type Gateway, startGateway } from "../../src/local/gateway/gateway.ts";
import { createDatabase, newDatabaseName } from "./database.ts";
import type { PreparedApp } from "./global-setup.ts";
import { configuredRateLimits, createMiniflare, type IsolateOptions } from "./miniflare.ts";

export interface RunningWorker {
  /** The Worker's origin, with no trailing slash. */
  readonly url: string;
  readonly miniflare: Miniflare;
  /** The line of each request so far. It may arrive a moment after the response. */
  readonly logLines: readonly string[];
}

export interface WorkerOptions extends Pick<IsolateOptions, "storage" | "isUnbound"> {
  /** Gives the isolate the rate-limiting bindings of wrangler.toml, with these limits, by name, in place of its own. */
  readonly rateLimits?: Record<string, number>;
}

export interface Stack extends RunningWorker {
  readonly adminToken: string;
  /** The Worker's variables. `DATABASE_URL` leads through the gateway, from Node too. */
  readonly env: {
    readonly DATABASE_URL: string;
    readonly ADMIN_TOKEN: string;
    readonly KINDRED_LOCAL_STACK: string;
    readonly SIGN_IN_SECRET: string;
    readonly SIGN_IN_ATTEMPTS: string;
    readonly INVITATIONS_PER_DAY?: string;
    readonly MAX_KEPT_PLANS?: string;
  };
  readonly gateway: Gateway;
  /** Straight to Postgres, as the owner. */
  readonly ownerUrl: string;
  /** Straight to Postgres, as the Worker's role. */
  readonly workerUrl: string;
  /** Starts another isolate, which ends with the file. An `undefined` value leaves that variable out. */
  startWorker(overrides?: Record<string, string | undefined>, options?: WorkerOptions): Promise<RunningWorker>;
  /** Makes an empty database, and gives its owner's URL. */
  createDatabase(): Promise<string>;
}

/**
 * Gives the calling test file a gateway, a Worker and a copy of the app's database, all its own.
 * Call it at the top level; `url`, `miniflare`, `env` and `gateway` can be read from hooks and tests.
 *
 * @param name `reference`, or a folder of test/support/models.
 */
export function useStack(name = "reference"): Stack {
  const app = findApp(name);
  const { MAX_KEPT_PLANS } = process.env;
  const database = newDatabaseName();
  const [ownerUrl = "", workerUrl = ""] = [app.ownerUrl, app.workerUrl].map((url) => new URL(database, url).href);
  const adminToken = `admin_${randomUUID()}`;
  const isolates: Miniflare[] = [];
  const serverErrors: string[] = [];
  let gateway: Gateway | undefined;
  let worker: RunningWorker | undefined;

  const stack: Stack = {
    adminToken,
    ownerUrl,
    workerUrl,
    createDatabase: () => createDatabase(),
    get gateway(): Gateway {
      return started(gateway);
    },
    get url(): string {
      return started(worker).url;
    },
    get miniflare(): Miniflare {
      return started(worker).miniflare;
    },
    get logLines(): readonly string[] {
      return started(worker).logLines;
    },
    get env(): Stack["env"] {
      return {
        DATABASE_URL: stack.gateway.urlFor(workerUrl),
        ADMIN_TOKEN: adminToken,
        KINDRED_LOCAL_STACK: "true",
        SIGN_IN_SECRET: `sign_in_${adminToken}`,
        SIGN_IN_ATTEMPTS: "10000",
        // The walks over the reference app's routes invite a member for each call.
        ...(name === "reference" && { INVITATIONS_PER_DAY: "10000" }),
        ...(MAX_KEPT_PLANS && { MAX_KEPT_PLANS }),
      };
    },
    async startWorker(overrides = {}, { rateLimits, ...options } = {}): Promise<RunningWorker> {
      const variables = Object.entries({ ...stack.env, ...overrides }).filter(([, value]) => value !== undefined);
      const logLines: string[] = [];
      const miniflare = createMiniflare(app.script, {
        ...options,
        bindings: Object.fromEntries(variables),
        ratelimits: rateLimits && (await configuredRateLimits(rateLimits)),
        onLogLine: (line) => {
          logLines.push(line);
          if (line.includes('"error":')) serverErrors.push(line);
        },
      });
      isolates.push(miniflare);
      return { url: (await miniflare.ready).origin, miniflare, logLines };
    },
  };

  beforeAll(async () => {
    await createDatabase(database, new URL(app.ownerUrl).pathname.slice(1));
    gateway = await startGateway({ upstream: Object.assign(new URL(ownerUrl), { port: inject("upstreamPort") }).href });
    worker = await stack.startWorker();
  });
  beforeEach(({ onTestFailed }) => {
    serverErrors.length = 0;
    onTestFailed(() => {
      for (const line of serverErrors.slice(-3)) console.error(line);
    });
  });
  afterAll(async () => {
    await Promise.allSettled(isolates.map((isolate) => isolate.dispose()));
    await gateway?.close();
  });
  return stack;
}

function findApp(name: string): PreparedApp {
  const app = inject("apps")[name];
  if (app === undefined)
    throw new Error(`There is no app "${name}". Add test/support/models/${name}/worker.ts and schema.ts.`);
  if ("failure" in app) throw new Error(`The app "${name}" could not be prepared: ${app.failure}`);
  return app;
}

function started<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new Error("The stack has not started yet. Read it inside a hook or a test.");
  return part;
}
