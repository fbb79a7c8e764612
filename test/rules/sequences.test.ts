import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf } from "../http/outcomes.ts";
import { atOnce, beginSql, succeeding, tally } from "../repository/write/outcomes.ts";
import { newKey, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, flawsOf, imported, importFile, NDJSON } from "../transfer/files.ts";
import { checkedTotals, newBiller, SAMPLE } from "./billing.ts";

const stack = useStack("billing");
let acme;
beforeEach(async () => {
  acme = await newBiller(stack);
});

const act = async ({ id }, action) => (await succeeding(acme.post(`/invoices/${id}/${action}`))).number;
const serialsOf = (invoices) => invoices.map(({ serial }) => serial);
const positionsOf = (lines) => lines.map(({ position }) => position);
const upTo = (count, start = 1) => Array.from({ length: count }, (_, at) => start + at);
const line = { price: "1" };

test("creation numbers each tenant's entities from the start, and each parent's from 1", async () => {
  const invoices = await acme.create("/invoices", [{ serial: null, lines: [line, line] }, { lines: [line] }]);
  expect(serialsOf(invoices)).toEqual([1000, 1001]);
  expect(invoices.map(({ lines }) => positionsOf(lines))).toEqual([[1, 2], [1]]);
  expect(await acme.create(`/invoices/${invoices[0].id}/lines`, line)).toMatchObject({ position: 3 });
  expect(await succeeding(acme.put(`/invoices/${invoices[0].id}`, { serial: 5 }))).toMatchObject({ serial: 1000 });
  expect(await (await newBiller(stack)).create("/invoices", {})).toMatchObject({ serial: 1000 });
});

test("old invoices bring their numbers, and the counter goes on from the highest", async () => {
  const file = "status,number,serial,serialYear\nissued,502,7,2019\nissued,501,8,2019\ndraft,,,";
  await imported(acme, "/invoices", file);
  const [first, second, draft] = await acme.list("/invoices");
  expect([first, second]).toMatchObject([
    { number: 502, serial: 7, serialYear: 2019 },
    { number: 501, serial: 8, serialYear: 2019 },
  ]);
  await succeeding(acme.delete(`/invoices/${first.id}`));
  expect([draft.serial, await act(draft, "issue")]).toEqual([1000, 503]);

  const brought = await acme.create("/invoices", { serial: 2000, lines: [{ ...line, position: 10 }, line] });
  expect([brought.serialYear, ...positionsOf(brought.lines)]).toEqual([draft.serialYear, 10, 11]);
  expect(await acme.create("/invoices", {})).toMatchObject({ serial: 2001 });
  expect((await acme.post("/invoices", { serial: 2000 })).body.code).toBe("duplicate");
  expect((await acme.post("/invoices", { serialYear: 2019 })).body.errors).toMatchObject([{ path: "serialYear" }]);
});

test("a number from a caller who may not create in any state is refused", async () => {
  const key = await newKey(stack, acme, ["billing:write"]);
  for (const [body, path] of [
    [{ number: 501 }, "number"],
    [{ lines: [{ ...line, position: 2 }] }, "lines.0.position"],
  ])
    expect((await key.post("/billing/invoices", body)).body).toMatchObject({ status: 403, errors: [{ path }] });
  expect(flawsOf(await importFile(key, "/billing/invoices", "currency,number\nEUR,\nEUR,501"))).toEqual([
    403,
    "3 number",
  ]);
});

test("an action gives the number once, in its own round trip and history entry", async () => {
  const [first, second, third] = await acme.create("/invoices", [{}, {}, {}]);
  const before = stack.gateway.roundTrips;
  expect([first.number, await act(second, "issue"), stack.gateway.roundTrips - before]).toEqual([null, 1, 1]);
  expect([
    await act(third, "cancel"),
    await act(second, "reopen"),
    await act(second, "issue"),
    await act(first, "issue"),
  ]).toEqual([null, 1, 1, 2]);
  expect((await acme.list(`/invoices/${first.id}/history`))[1].changes.number).toEqual({ from: null, to: 2 });
});

test("a write that fails uses no number, nor does an upsert that updates", async () => {
  expect((await acme.post("/invoices", [{}, { creditLimit: "0", lines: [line] }])).status).toBe(409);
  expect((await acme.post("/invoices/import?dryRun=true", "name\nTea", { "content-type": "text/csv" })).status).toBe(
    200,
  );
  const { id, serial } = await acme.create("/invoices", { lines: [{ ...line, code: "A" }] });
  const lines = ["A", "B", "C"].map((code) => ({ ...line, code }));
  await succeeding(acme.post(`/invoices/${id}/lines?upsert=parentId,code`, lines));
  expect([serial, positionsOf(await acme.list("/lines"))]).toEqual([1000, [1, 2, 3]]);
});

test("delete and purge free no number, and a restore keeps its own", async () => {
  const [deleted, purged] = await acme.create("/invoices", [{}, {}]);
  await succeeding(acme.delete(`/invoices/${deleted.id}`));
  await succeeding(acme.delete(`/invoices/${purged.id}?purge=true`));
  await acme.create("/invoices", {});
  await succeeding(acme.post(`/invoices/${deleted.id}/restore`));
  expect(serialsOf(await acme.list("/invoices"))).toEqual([1000, 1002]);
});

test("a parent's counter goes when it is erased", async () => {
  const { id } = await acme.create("/invoices", SAMPLE);
  const counters = () =>
    queryOnce(stack.ownerUrl, "select last::integer from kindred.counters where parent_id = $1", [keyOf(id)]);
  expect(await counters()).toEqual([{ last: 2 }]);
  await succeeding(acme.delete(`/invoices/${id}?purge=true`));
  expect(await counters()).toEqual([]);
});

test("concurrent writers, some of whom fail, leave no gap and no repeat", async () => {
  const failing = { creditLimit: "0", lines: [line] };
  expect(tally(await atOnce(24, (at) => acme.post("/invoices", at % 3 ? {} : failing)))).toEqual({ 201: 16, 409: 8 });
  const invoices = await acme.list("/invoices", { sort: "serial" });
  expect(serialsOf(invoices)).toEqual(upTo(16, 1000));
  const numbers = await Promise.all(invoices.map((invoice) => act(invoice, "issue")));
  expect(numbers.toSorted((a, b) => a - b)).toEqual(upTo(16));
});

test("a writer waits for the one who drew before, and gets that number if it is given up", async () => {
  const script = await beginSql(stack, acme);
  expect(
    await script.query(
      "insert into invoices (tenant_id, id, serial) values ($1, 1, 5) returning serial",
      keyOf(acme.id),
    ),
  ).toEqual([{ serial: 1000 }]);
  const waiting = acme.create("/invoices", {});
  await script.holdsUpAnother();
  await script.query("rollback");
  expect(await waiting).toMatchObject({ serial: 1000 });
});

test("the application's own SQL draws numbers, and can't change one", async () => {
  await acme.create("/invoices", [{}, {}]);
  const script = await beginSql(stack, acme);
  await script.query("update invoices set status = 'issued', serial = serial + 50");
  await expect(script.query("savepoint s; update kindred.counters set last = 0")).rejects.toThrow("permission denied");
  await script.query("rollback to s");
  await script.commit();
  expect(await acme.list("/invoices", { sort: "number" })).toMatchObject([{ number: 1 }, { number: 2 }]);
  expect(serialsOf(await acme.list("/invoices"))).toEqual([1000, 1001]);
});

test("a yearly sequence begins again when the year turns in its zone", async () => {
  const instants = ["2020-12-31T10:00Z", "2020-12-31T10:59Z", "2020-12-31T11:00Z"];
  // Only an imported tenant's rows bring their own time of creation.
  const values = instants.map((instant, at) => `(${keyOf(acme.id)}, ${at + 1}, '${instant}', 'a', '${instant}', 'a')`);
  await queryOnce(
    stack.ownerUrl,
    `set kindred.operator = on; set kindred.loading = on;
     insert into invoices (tenant_id, id, created_at, created_by, updated_at, updated_by) values ${values}`,
  );
  const stored = await acme.list("/invoices");
  expect(stored.map(({ serialYear, serial }) => `${serialYear}-${serial}`)).toEqual([
    "2020-1000",
    "2020-1001",
    "2021-1000",
  ]);
});

test("a tenant that is moved keeps its rollups, copies and numbers, and a purged number stays used", async () => {
  const article = await acme.create("/articles", { sku: "OLD", price: "1" });
  const [kept, deleted, purged] = await acme.create("/invoices", [
    { lines: [{ articleId: article.id }, ...SAMPLE.lines] },
    SAMPLE,
    {},
  ]);
  for (const invoice of [kept, deleted, purged]) await act(invoice, "issue");
  await succeeding(acme.patch(`/articles/${article.id}`, { sku: "NEW" }));
  await succeeding(acme.delete(`/lines/${kept.lines[2].id}?purge=true`));
  await succeeding(acme.delete(`/lines/${deleted.lines[1].id}`));
  await succeeding(acme.delete(`/invoices/${deleted.id}`));
  await succeeding(acme.delete(`/invoices/${purged.id}?purge=true`));
  const everything = () =>
    Promise.all(
      ["invoices", "lines", "../changes"].map((path) =>
        acme.list(`/${path}`, path.includes("/") ? { limit: 500 } : { deleted: "include" }),
      ),
    );
  const before = await everything();

  const operator = operatorOf(stack);
  const file = await exported(operator, `/tenants/${acme.id}`);
  await succeeding(operator.delete(`/tenants/${acme.id}`));
  await succeeding(operator.post("/tenants/import", file, NDJSON));

  expect(JSON.parse(file.split("\n")[0]).version).toBe(2);
  expect(await everything()).toEqual(before);
  expect(await checkedTotals(acme)).toEqual(["11.00"]);
  const next = await acme.create("/invoices", {});
  expect([next.serial, await act(next, "issue")]).toEqual([1003, 4]);
  expect(await acme.create(`/invoices/${kept.id}/lines`, line)).toMatchObject({ position: 4 });
});
