import { expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOfId } from "../../src/model/storage/id.ts";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { ticket } from "../support/models/hotel/schema.ts";
import { api } from "../support/models/hotel/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("hotel");
const paid = (year) => ({ paidAt: `${year}-06-01T12:00:00Z` });
const numbersOf = (rows) => rows.map(({ year, number }) => `${year}/${number}`);
const refusal = ({ status, body }) => [status, body.errors?.map(({ path }) => path)];

test("an action numbers in the year of the date, which may be its input and can't be missing", async () => {
  const acme = await newTenant(stack, "acme");
  const [first, second, third] = await acme.create("/hotel/invoices", [
    { issuedOn: "2019-12-31" },
    { issuedOn: "2019-01-01" },
    {},
  ]);
  const issue = ({ id }, input) => acme.post(`/hotel/invoices/${id}/issue`, input);
  expect((await issue(first)).body).toMatchObject({ numberYear: 2019, number: 1 });
  expect((await issue(second, { issuedOn: "2020-01-01" })).body).toMatchObject({ numberYear: 2020, number: 1 });
  expect((await issue(third)).body).toMatchObject({
    status: 422,
    errors: [{ path: "issuedOn", message: "Is required, since the invoice's number takes its year from it." }],
  });
  expect((await issue(third, { issuedOn: "2019-05-05" })).body).toMatchObject({ numberYear: 2019, number: 2 });
});

test("a numbered entity's date may change only within its year, also in SQL", async () => {
  const acme = await newTenant(stack, "acme");
  const path = `/hotel/receipts/${(await acme.create("/hotel/receipts", paid(2019))).id}`;
  expect((await acme.patch(path, { paidAt: "2019-02-02T00:00:00Z" })).body).toMatchObject({ year: 2019, number: 1 });
  for (const changes of [paid(2020), { paidAt: null }])
    expect(refusal(await acme.patch(path, changes))).toEqual([422, ["paidAt"]]);
  expect((await acme.patch("/hotel/receipts?number=1", paid(2020))).status).toBe(422);
  const moving = `update receipts set paid_at = '2020-06-01', year = 2020 where tenant_id = ${keyOfId(acme.id)}`;
  await expect(queryOnce(stack.ownerUrl, moving)).rejects.toThrow("receipts.paid_at must be in the year that year has");
});

test("an instant's year is the tenant's, and a change of zone keeps the tenant movable", async () => {
  const [acme, operator] = [await newTenant(stack, "acme"), operatorOf(stack)];
  await operator.patch(`/tenants/${acme.id}`, { timeZone: "Europe/Oslo" });
  const receipt = await acme.create("/hotel/receipts", { paidAt: "2019-12-31T23:30:00Z" });
  expect(receipt.year).toBe(2020);
  await operator.patch(`/tenants/${acme.id}`, { timeZone: "UTC" });
  const file = (await operator.get(`/tenants/${acme.id}/export`)).text;
  await operator.delete(`/tenants/${acme.id}`);
  await operator.post("/tenants/import", file, { "content-type": "application/x-ndjson" });
  expect(
    numbersOf([await acme.read(`/hotel/receipts/${receipt.id}`), await acme.create("/hotel/receipts", paid(2020))]),
  ).toEqual(["2020/1", "2020/2"]);
});

test("a number that is brought counts in its date's year, and the entry at fault is named", async () => {
  const acme = await newTenant(stack, "acme");
  const wrong = [paid(2019), { ...paid(2019), number: 5, year: 2018 }];
  expect(refusal(await acme.post("/hotel/receipts", wrong))).toEqual([422, ["1.paidAt"]]);
  expect(refusal(await acme.post("/hotel/receipts", [paid(2019), { number: 5 }]))).toEqual([422, ["1.paidAt"]]);
  expect(refusal(await acme.post("/hotel/receipts", [paid(2019), {}]))).toEqual([422, ["1.paidAt"]]);
  const file = "paidAt,number\n2019-06-01T12:00:00Z,40\n";
  expect((await acme.post("/hotel/receipts/import", file, { "content-type": "text/csv" })).status).toBeLessThan(300);
  expect(numbersOf(await acme.create("/hotel/receipts", [paid(2019), paid(2020)]))).toEqual(["2019/41", "2020/1"]);
});

test("statements that number many years in opposite orders neither deadlock nor leave gaps", async () => {
  const tenant = keyOfId((await newTenant(stack, "acme")).id);
  const insert = (writer) =>
    queryOnce(
      stack.ownerUrl,
      `insert into receipts (tenant_id, id, paid_at)
       select ${tenant}, ${writer} * 100 + n, make_date(2010 + ${writer % 2 ? "n" : "(5 - n)"} % 3, 6, 1)
       from generate_series(0, 5) n where pg_sleep(0.02 + n * 0) is not null`,
    );
  await Promise.all([1, 2, 3, 4].map(insert));
  const counted = `select year, count(*)::integer, max(number) from receipts where tenant_id = ${tenant} group by 1 order by 1`;
  expect(await queryOnce(stack.ownerUrl, counted)).toEqual(
    [2010, 2011, 2012].map((year) => ({ year, count: 8, max: 8 })),
  );
});

test("the year of a hidden or withheld date is not shown, and no error names that date", async () => {
  const acme = await newTenant(stack, "acme");
  const { id, year } = await api.store(stack.env, acme.id).repo(ticket).create({ soldAt: "2019-12-31T15:30:00Z" });
  expect(year).toBe(2020);
  expect(await acme.read(`/hotel/tickets/${id}`)).not.toHaveProperty("year");
  expect((await acme.post("/hotel/tickets", {})).body).toMatchObject({
    status: 422,
    errors: [{ path: "", message: "Breaks one of the ticket's checks." }],
  });

  await acme.create("/hotel/invoices", { issuedOn: "2019-01-01" });
  const [invoice] = await (await newKey(stack, acme, undefined, { role: "cashier" })).list("/hotel/invoices");
  expect(["number", "numberYear", "issuedOn"].filter((name) => name in invoice)).toEqual(["number"]);
});
