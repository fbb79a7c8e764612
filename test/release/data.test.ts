import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { encodeId } from "../../src/model/storage/id.ts";
import { startReceiver, verify } from "../events/receiver.ts";
import { createDatabase } from "../support/database.ts";
import { createMiniflare } from "../support/miniflare.ts";
import { useStack } from "../support/stack.ts";
import { type Deployment, type Exchange, narrow, parseLines, perform } from "./exchange.ts";
import { restoreObjects } from "./objects.ts";
import { bundle, createProject, followChangelog, kindred, PATIENCE_MS } from "./project.ts";
import { CHECKOUT, fixture, NEWEST, RELEASES, WORKER_NAME } from "./releases.ts";
import { routesOf } from "./routes.ts";

vi.setConfig({ testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS });

const stack = useStack();
const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

/** A project that has upgraded the library. `serve` starts its Worker with those Durable Objects, and gives the URL. */
interface Upgraded {
  readonly project: string;
  serve(variables: Record<string, string>, objects?: string): Promise<string>;
}

/** The pinned application on today's library. Its migrations begin with those of every earlier release. */
async function upgradeApp(): Promise<Upgraded> {
  const project = createProject(CHECKOUT, { ".": fixture(NEWEST, "app") });
  cleanUps.push(() => rmSync(project, { recursive: true }));
  followChangelog(project);
  const [script] = await Promise.all([bundle(project, "worker"), kindred(CHECKOUT, ["generate"], project)]);
  return {
    project,
    async serve(bindings, objects) {
      const miniflare = createMiniflare(script, {
        name: WORKER_NAME,
        bindings,
        storage: objects && restoreObjects(objects, join(project, "storage")),
        onLogLine: (line) => line.includes('"error":') && console.error(line),
      });
      cleanUps.unshift(() => miniflare.dispose());
      return (await miniflare.ready).origin;
    },
  };
}

/** The reference app as it is today, with the migrations that it has gained. */
async function upgradeReference(): Promise<Upgraded> {
  return { project: CHECKOUT, serve: async (variables) => (await stack.startWorker(variables)).url };
}

/** Postgres 18.7 gives every column this option of its own, which earlier servers refuse. No release of Kindred sets it. */
const SERVER_OPTION = /^ALTER TABLE ONLY \S+ ALTER COLUMN \S+ SET \(pg_attver=\d+\);$/gm;

/** Loads a dump, and makes it as if the database had never left its cluster and no time had passed. */
async function restore(sql: string, nextTransactionId: number): Promise<string> {
  const ownerUrl = await createDatabase();
  const owner = new pg.Client(ownerUrl);
  await owner.connect();
  try {
    await owner.query(sql.replace(SERVER_OPTION, ""));
    await owner.query("update kindred.idempotency set created_at = now()");
    // History and feed cursors hold transaction ids. All of those must have ended in this cluster too.
    await owner.query(`do $$ begin
      while pg_current_xact_id() < '${nextTransactionId}' loop commit; end loop; end $$`);
    const ended = `select from pg_current_snapshot() now where pg_snapshot_xmin(now) >= '${nextTransactionId}'`;
    await vi.waitUntil(async () => (await owner.query(ended)).rowCount, 40_000);
  } finally {
    await owner.end();
  }
  return ownerUrl;
}

async function expectAnswers(deployment: Deployment, exchanges: Exchange[]): Promise<void> {
  expect(exchanges).not.toEqual([]);
  for (const { request, response, lacks } of exchanges) {
    const actual = await perform(deployment, request);
    const label = `${request.method} ${request.path} as ${request.as} gave ${actual.text.slice(0, 300)}`;
    expect.soft(narrow(actual, response), label).toEqual(response);
    if (lacks) expect.soft(actual.text, label).not.toContain(lacks);
  }
}

/** Rollups that the reference app has gained since, against the rows that they count. */
async function expectRightTotals(deployment: Deployment): Promise<void> {
  const list = async (path) =>
    (await perform(deployment, { as: "acme", method: "GET", path: `/api/v1/${path}&limit=500` })).body.data;
  const [orders, clubs] = [await list("sales/orders?include=items"), await list("go/clubs?include=players")];
  const totalOf = (items) => items.reduce((sum, { total }) => sum + Number(total), 0).toFixed(2);
  expect(orders.some(({ total }) => Number(total) > 0)).toBe(true);
  expect(orders).toMatchObject(orders.map(({ items }) => ({ total: totalOf(items), itemCount: items.length })));
  expect(clubs).toMatchObject(clubs.map(({ players }) => ({ playerCount: players.length })));
}

describe.each(RELEASES)("what %s stored", (release) => {
  describe.each([
    ["app", upgradeApp],
    ["reference", upgradeReference],
  ])("for the %s", (name, upgrade) => {
    const recorded = (file: string): string => readFileSync(fixture(release, "recorded", name, file), "utf8");
    const exchanges: Exchange[] = parseLines(recorded("answers.ndjson"));
    const { keys, webhook: webhookSecret } = JSON.parse(recorded("keys.json"));
    let upgraded: Upgraded;
    let restored: Deployment;

    async function deploy(ownerUrl: string, objects?: string): Promise<Deployment> {
      const { username, password } = new URL(stack.workerUrl);
      await kindred(CHECKOUT, ["migrate", "--role", username], upgraded.project, { DATABASE_URL: ownerUrl });
      const workerUrl = Object.assign(new URL(ownerUrl), { username, password }).href;
      const url = await upgraded.serve({ ...stack.env, DATABASE_URL: stack.gateway.urlFor(workerUrl) }, objects);
      return { url, adminToken: stack.adminToken, keys };
    }

    beforeAll(async () => {
      upgraded = await upgrade();
      const { nextTransactionId } = JSON.parse(recorded("cluster.json"));
      const ownerUrl = await restore(recorded("database.sql"), nextTransactionId);
      restored = await deploy(ownerUrl, fixture(release, "recorded", name, "objects"));
    });

    if (name === "reference") test("its database opens with right totals", () => expectRightTotals(restored));

    // These three share the database, in the order in which they were recorded.
    test.each([
      ["its database answers reads, keys and cursors as it did", "read"],
      ["its spent idempotency keys give their first answers, and write nothing", "replay"],
      ["its database takes and refuses writes as it did", "write"],
    ])("%s", (_behaviour, wanted) =>
      expectAnswers(
        restored,
        exchanges.filter(({ stage }) => stage === wanted),
      ),
    );

    test("its tenant's file imports, and answers as the database did", async () => {
      const deployment = await deploy(await createDatabase());
      const { status, text } = await perform(deployment, {
        as: "operator",
        method: "POST",
        path: "/admin/tenants/import",
        headers: { "content-type": "application/x-ndjson" },
        body: recorded("tenant.ndjson"),
      });
      expect(status, text).toBe(201);
      if (name === "reference") await expectRightTotals(deployment);
      await expectAnswers(
        deployment,
        exchanges.filter(({ databaseOnly }) => !databaseOnly),
      );
    });

    if (webhookSecret) {
      test("its paused webhook and its subscriber go on from where they were", async () => {
        const send = async (method, path, body?) =>
          (await perform(restored, { as: "acme", method, path: `/api/v1${path}`, body })).body;
        const receiver = await startReceiver();
        const [{ id }] = (await send("GET", "/webhooks")).data;
        await send("PATCH", `/webhooks/${id}`, { url: receiver.url, state: "active" });
        await send("POST", "/rental/invoices", {});

        // The first invoice's event was delivered, the second's had failed, and the third's was not read yet.
        const [_delivered, ...waiting] = (await send("GET", "/rental/invoices?deleted=include")).data;
        const events = (await receiver.until(3)).map((request) => verify(webhookSecret, request));
        expect(events.map(({ data }) => data.id).sort()).toEqual(waiting.map((invoice) => invoice.id).sort());
        await expect
          .poll(async () => (await send("GET", "/rental/notices")).data.map(({ text }) => text))
          .toEqual(["Invoice 1000", "Invoice 1001", "Invoice 1002", "Invoice 1003"]);
      });
    }

    if (release !== NEWEST) return;

    if (name === "app") {
      test("a program that uses the typed client sees what it saw", async () => {
        const { call } = await import(await bundle(upgraded.project, "caller"));
        const seen = JSON.parse(recorded("caller.json"));
        expect(narrow(await call({ url: restored.url, token: keys.acme }), seen)).toEqual(seen);
      });
    }

    test("every route is still described, with its operation id and parameters, or is nested and still served", async () => {
      const asOperator = { ...restored, keys: { operator: restored.adminToken } };
      const { body } = await perform(asOperator, { as: "operator", method: "GET", path: "/api/v1/openapi.json" });
      const today = routesOf(body);
      const { kinds } = body["x-kindred"];
      const withId = (_match, name) => `${name}/${encodeId(kinds.find(({ plural }) => plural === name).prefix, "1")}`;
      const fields = kinds.flatMap((kind) => kind.fields.map(({ name }) => name));
      const breaks: string[] = [];
      for (const [route, words] of Object.entries<string>(JSON.parse(recorded("routes.json")))) {
        if (!today[route]) {
          const [method, path] = route.replace(/(\w+)\/\{\}/g, withId).split(" ");
          const { code } = (await perform(restored, { as: "acme", method, path })).body;
          if (!route.includes("{}/") || ["unknown_route", "method_not_allowed"].includes(code))
            breaks.push(`${route} is gone`);
          continue;
        }
        const [then, now] = [words.split(" "), today[route].split(" ")];
        const taken = now.includes("conditions") ? [...now, ...fields] : now;
        const lost = then.filter((word) => !taken.includes(word) && !taken.includes(word.replace(/!$/, "")));
        const demanded = now.filter((word) => word.endsWith("!") && !then.includes(word));
        breaks.push(
          ...lost.map((word) => `${route} lost ${word}`),
          ...demanded.map((word) => `${route} needs ${word}`),
        );
      }
      expect(breaks).toEqual([]);
    });
  });
});
