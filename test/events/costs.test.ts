import { afterEach, beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { listen, objectOf, occupyReads, runCron } from "./receiver.ts";

// The objects' clock is moved far ahead, so no alarm goes off by itself, and each test runs the alarms that it counts.

const stack = useStack("herald");
const [MINUTE, HOUR] = [60_000, 3_600_000];
let acme;
let skipped;
const now = () => Date.now() + skipped;
async function skip(milliseconds) {
  const seconds = Math.ceil(milliseconds / 1_000);
  if (seconds <= 0) return;
  skipped += seconds * 1_000;
  await clientOf(stack.url).post(`/clock/${seconds}`);
}
beforeEach(async () => {
  skipped = 0;
  acme = await newTenant(stack, "acme");
  await skip(2 * HOUR);
});
afterEach(() => clientOf(stack.url).post("/clock/0"));

let lettersWritten = 0;
const numbered = (subject) => `${subject} ${++lettersWritten}`;
async function importLetters(count, subject = "Letter") {
  const csv = ["subject", ...Array.from({ length: count }, () => numbered(subject))].join("\n");
  expect((await acme.post("/post/letters/import", csv, { "content-type": "text/csv" })).status).toBeLessThan(300);
}
const rejectPoison = ({ data }) => (data.changes.subject.to.startsWith("Poison") ? 500 : 204);

async function watch(answer?) {
  const receiver = await listen(acme, ["*"], answer);
  const object = objectOf(stack, acme, receiver.webhook.id);
  /** Runs each alarm that is due within this time, and gives the times at which one asked the database. */
  const pass = async (milliseconds) => {
    const [end, queriedAt] = [now() + milliseconds, []];
    for (let { alarm } = await object.rows(); alarm !== null && alarm <= Math.max(end, now()); ) {
      await skip(alarm - now());
      const [before, dueAt] = [stack.gateway.roundTrips, alarm];
      ({ alarm } = await object.run());
      if (stack.gateway.roundTrips > before) queriedAt.push(dueAt);
    }
    await skip(end - now());
    return queriedAt;
  };
  /** Makes a write, and waits for the wake that follows its answer. */
  const waking = async (write) => {
    const { written } = await object.rows();
    const result = await write();
    await expect.poll(object.rows).not.toMatchObject({ written });
    return result;
  };
  const write = (subject) => waking(() => acme.create("/post/letters", { subject: numbered(subject) }));
  const costOf = async (work) => {
    const before = await object.rows();
    await work();
    const after = await object.rows();
    return { read: after.read - before.read, written: after.written - before.written };
  };
  await pass(5_000);
  return Object.assign(receiver, { object, pass, waking, write, costOf });
}

test("a receiver that answers 500 to 20,000 events is sent under 60 in the first hour, and then one an hour", {
  timeout: 200_000,
}, async () => {
  const receiver = await watch(() => 500);
  await receiver.waking(() => importLetters(20_000));
  await receiver.pass(HOUR);
  const first = receiver.received.length;
  expect(first).toSatisfy((count) => count >= 10 && count < 60);
  await receiver.pass(10 * HOUR);
  expect(receiver.received.length - first).toSatisfy((count) => count >= 9 && count <= 11);
});

test("a subscriber that always throws is slowed down too", async () => {
  await acme.create("/post/parcels", Array(300).fill({ name: "Fragile" }));
  const object = objectOf(stack, acme, "par/record");
  await expect.poll(async () => (await object.tick()).deliveries).toHaveLength(300);
  for (let run = 0; run < 5; run++) await object.run();
  expect((await object.stored()).deliveries.filter(({ attempts }) => attempts > 0).length).toBeLessThan(20);
});

test("an event that has been rejected for a day doesn't delay the next", async () => {
  const receiver = await watch(rejectPoison);
  await receiver.write("Poison");
  await receiver.pass(24 * HOUR);
  await receiver.waking(() => importLetters(30));
  await receiver.object.run();
  expect(await receiver.deliveries({ state: "delivered" })).toHaveLength(30);
});

test("a long run of rejected events delays a good one by seconds, and an entity's events keep their order", async () => {
  const receiver = await watch(rejectPoison);
  await receiver.waking(() => importLetters(300, "Poison"));
  await receiver.pass(3 * HOUR);
  const { id } = await receiver.write("First");
  await receiver.waking(() => acme.patch(`/post/letters/${id}`, { subject: "Second" }));
  await receiver.pass(15_000);
  expect(receiver.received.filter(({ data }) => data.id === id).map(({ data }) => data.version)).toEqual([1, 2]);
});

test("a write, a retry, a purge and each listing cost the same with 3,000 deliveries pending as with 100", async () => {
  const receiver = await watch(() => 503);
  const { costOf, pass, path } = receiver;
  const measure = async (more) => {
    await receiver.waking(() => importLetters(more));
    await pass(2 * HOUR);
    // Just after a retry, so that no other falls among what is measured.
    await pass((await receiver.object.rows()).alarm - now());
    let id: string;
    return {
      write: await costOf(async () => {
        ({ id } = await receiver.write("Hello"));
        await pass(0);
      }),
      purge: await costOf(() =>
        receiver.waking(() => acme.delete(`/post/letters/${id}?purge=true`)).then(() => pass(0)),
      ),
      retry: await costOf(() => pass(HOUR)),
      list: await costOf(() => acme.list("/webhooks")),
      test: await costOf(() => acme.post(`${path}/test`).then(() => pass(0))),
      pending: await costOf(() => receiver.deliveries({ limit: 20, state: "pending" })),
      delivered: await costOf(() => receiver.deliveries({ limit: 20, state: "delivered" })),
      all: await costOf(() => receiver.deliveries({ limit: 20 })),
    };
  };
  const [short, long] = [await measure(100), await measure(2_900)];
  expect(await acme.read(path)).toMatchObject({ pending: 3_002 });
  // Another entity may share the bucket of the one that is purged.
  expect(long.purge.read).toBeLessThan(short.purge.read + 10);
  expect({ ...long, purge: long.purge.written }).toEqual({ ...short, purge: short.purge.written });
  expect([long.write, long.retry]).toEqual([
    { read: 29, written: 11 },
    { read: 23, written: 6 },
  ]);
});

test("a purge also takes deliveries that were stored without buckets, and only the first has to look at them all", async () => {
  const receiver = await watch(() => 503);
  await receiver.waking(() => importLetters(200));
  await receiver.pass(2 * HOUR);
  await receiver.object.unbucket();
  const purge = ({ id }) =>
    receiver.costOf(() =>
      receiver.waking(() => acme.delete(`/post/letters/${id}?purge=true`)).then(() => receiver.pass(0)),
    );
  const [first, second] = await acme.list("/post/letters", { limit: 2, sort: "-id" });
  await purge(first);
  expect((await purge(second)).read).toBeLessThan(100);
  const { deliveries } = await receiver.object.stored();
  expect(deliveries.filter(({ type }) => type === "post.letter.create")).toHaveLength(198);
});

test("while a receiver is down, the database is asked only when the Cron Trigger wakes it anyway", async () => {
  const receiver = await watch(() => 503);
  await receiver.waking(() => importLetters(3_000));
  await runCron(stack);
  const { cronMinute } = (await receiver.object.stored()).values.progress;
  expect([0, 1]).toContain((new Date(now()).getUTCMinutes() - cronMinute + 60) % 60);
  await receiver.pass(HOUR);
  const queriedAt = await receiver.pass(24 * HOUR);
  expect(queriedAt.length).toBeLessThanOrEqual(25);
  expect(new Set(queriedAt.map((time) => (time % HOUR) / MINUTE))).toEqual(new Set([cronMinute]));

  // A purge that no wake announces is still obeyed.
  const [{ id }] = await acme.list("/post/letters", { limit: 1, sort: "-id" });
  await queryOnce(stack.ownerUrl, "delete from letters where id = $1", [decodeId("let", id)]);
  receiver.answer = () => 204;
  await receiver.pass(7 * HOUR);
  expect(await acme.read(receiver.path)).toMatchObject({ pending: 0, failingSince: null });
  const sent = new Set(receiver.received.map(({ data }) => data.id));
  expect([sent.size, sent.has(id)]).toEqual([2_999, false]);
});

test("the retries of many rejected events come together, in the Cron Trigger's minute", async () => {
  const receiver = await watch(rejectPoison);
  for (let count = 0; count < 8; count++) {
    await receiver.write("Poison");
    await receiver.pass(7 * MINUTE);
  }
  await receiver.pass(HOUR);
  expect(new Set((await receiver.pass(24 * HOUR)).map((time) => time % HOUR))).toEqual(new Set([0]));
});

test("a delivery and an alarm cost what the docs say, however full the log is", async () => {
  const receiver = await watch();
  const { costOf, pass } = receiver;
  await receiver.waking(() => importLetters(1_100));
  const before = stack.gateway.roundTrips;
  await receiver.object.run();
  expect(stack.gateway.roundTrips - before).toBe(2);
  expect(receiver.received.length).toBeLessThanOrEqual(40);
  await pass(0);

  const alone = await costOf(() => receiver.write("Hello").then(() => pass(0)));
  const many = await costOf(() => receiver.waking(() => importLetters(500)).then(() => pass(0)));
  expect(alone).toEqual({ read: 51, written: 15 });
  expect([many.read / 500 < 22, Math.round(many.written / 500)]).toEqual([true, 11]);
  expect(receiver.received).toHaveLength(1_601);
});

test("an alarm that had to wait for a busy database still makes at most 50 subrequests, and loses nothing", async () => {
  const receiver = await watch();
  await receiver.waking(() => importLetters(100));
  const release = await occupyReads(stack, acme);
  const before = stack.gateway.roundTrips;
  const running = receiver.object.run();
  await expect.poll(() => stack.gateway.roundTrips - before, { interval: 10 }).toBeGreaterThan(10);
  await release();
  await running;
  expect(stack.gateway.roundTrips - before + receiver.received.length).toBeLessThanOrEqual(50);
  await receiver.pass(MINUTE);
  expect(receiver.received).toHaveLength(100);
});

test("a page of a long backlog in history doesn't read what was written after it", async () => {
  await importLetters(20);
  const { next: cursor } = await acme.read("/changes", { limit: 5 });
  await importLetters(3_000);
  const statements = [];
  const stop = stack.gateway.intercept(({ queries }, proceed) => {
    statements.push(...queries);
    return proceed();
  });
  expect(await acme.list("/changes", { cursor, limit: 5 }).finally(stop)).toHaveLength(5);
  const { query, params } = statements.find((statement) => statement.query.includes("is_visible"));
  const [explained] = await queryOnce(stack.ownerUrl, `explain (analyze, format json) ${query}`, params);
  const historySubqueries = (plan) =>
    plan["Subplan Name"]?.startsWith("InitPlan") && JSON.stringify(plan).includes('"Relation Name":"history"')
      ? [plan]
      : (plan.Plans ?? []).flatMap(historySubqueries);
  expect(historySubqueries(explained["QUERY PLAN"][0].Plan).map((plan) => plan["Actual Loops"])).toEqual([0]);
});

test("the Cron Trigger catches up on what no wake announced, 900 listeners in a run", {
  timeout: 200_000,
}, async () => {
  const receiver = await watch();
  const tenant = decodeId("ten", acme.id);
  const query = (text) => queryOnce(stack.ownerUrl, text, [tenant]);
  await query("delete from kindred.listeners where tenant_id <> $1 or name like '%/%'");
  await query(`
    insert into kindred.listeners (tenant_id, name, since)
    select $1, 'whk_' || number, pg_current_snapshot() from generate_series(1, 950) as number`);
  await query("insert into letters (tenant_id, id, subject) values ($1, 1, 'By SQL')");
  const unswept = () => query("select name from kindred.listeners where tenant_id = $1 and swept = '0'");
  await receiver.pass(HOUR);
  expect(receiver.received).toEqual([]);

  const before = stack.gateway.roundTrips;
  await runCron(stack);
  expect(stack.gateway.roundTrips - before).toBeLessThanOrEqual(5);
  expect((await unswept()).length).toBeGreaterThanOrEqual(53);
  await receiver.pass(HOUR);
  await runCron(stack);
  await receiver.pass(0);
  expect([await unswept(), receiver.received.map(({ data }) => data.changes.subject.to)]).toEqual([[], ["By SQL"]]);
  await query("delete from kindred.listeners where tenant_id = $1 and name ~ '^whk_[0-9]{1,3}$'");
});
