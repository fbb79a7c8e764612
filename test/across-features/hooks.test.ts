import { beforeEach, describe, expect, test } from "vitest";
import { invalidBody, NOT_FOUND, refusal, writingNothing } from "../http/outcomes.ts";
import { atOnce, tally } from "../repository/write/outcomes.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { newCallers } from "./callers.ts";

const stack = useStack("crossroads");
let acme, boss, ann, another;
beforeEach(async () => {
  ({ acme, boss, ann, another } = await newCallers(stack));
});

describe("a hook that refuses a course's fourth seat", () => {
  let course, seats;
  beforeEach(async () => {
    course = await boss.create("/courses", { name: "Alchemy" });
    seats = `/courses/${course.id}/seats`;
  });

  test("gives out three, however many are asked for at once", async () => {
    expect(tally(await atOnce(10, () => boss.post(seats, {})))).toEqual({ 201: 3, 409: 7 });
  });

  test("doesn't run for a caller who can't see the course", async () => {
    await atOnce(3, () => boss.create(seats, {}));
    expect(refusal(await ann.post(seats, {}))).toEqual(NOT_FOUND);
    expect(refusal(await ann.post("/seats", { parentId: course.id }))).toEqual(invalidBody("parentId"));
  });

  test("may fill a reference that a group's key could not give", async () => {
    const tutor = await boss.create("/persons", {});
    const student = await another({ group: course.id });
    expect((await student.post(seats, { name: "Tutored" })).status).toBe(201);
    expect(refusal(await student.post(seats, [{}, { deskId: tutor.id }]))).toEqual(invalidBody("1.deskId"));
  });

  test("can't leave a live seat under a course that it deletes", async () => {
    expect((await writingNothing(stack, acme, () => boss.post(seats, { name: "Last" }))).status).toBe(404);
  });
});

test.each([{}, { "Idempotency-Key": "7f3a" }])("nothing is written if afterLoad throws (%j)", async (headers) => {
  const { id } = await boss.create("/drafts", {});
  for (const [method, path] of [
    ["POST", "/drafts"],
    ["PATCH", `/drafts/${id}`],
  ]) {
    const send = () => boss.send(method, path, { text: "Unreadable" }, headers);
    expect((await writingNothing(stack, acme, send)).status).toBe(500);
  }
});

test("an import looks a reference up by its stored value, which afterLoad masks", async () => {
  const { id, email } = await boss.create("/persons", { email: "ann@example.com" });
  await boss.post("/invoices/import", "person.email\nann@example.com", { "content-type": "text/csv" });
  expect([email, await boss.list("/invoices")]).toMatchObject(["a…", [{ personId: id }]]);
});

test("a value that a hook hands back is transformed once, and is not replaced by its mask", async () => {
  const { id, tag } = await boss.create("/persons", { email: "ann@example.com", tag: "red" });
  const kept = await boss.patch(`/persons/${id}`, {});
  const changed = await boss.patch(`/persons/${id}`, { tag: "blue" });
  expect([tag, kept.body.tag, changed.body.tag]).toEqual(["#red", "#red", "#blue"]);
  expect(await boss.list("/persons", { email: "ann@example.com" })).toHaveLength(1);
});

test("`editable` judges the caller's values, and not a hook's", async () => {
  const stamping = clientOf(`${stack.url}/stamping/api/v1/all`, acme.key);
  const [{ id }, payer] = [await boss.create("/invoices", {}), await boss.create("/persons", {})];
  expect((await stamping.patch(`/invoices/${id}`, { personId: payer.id })).status).toBe(409);
  const { status, body } = await stamping.post(`/invoices/${id}/pay`);
  expect([status, body.paidBy]).toEqual([200, body.updatedBy]);
});

describe("a line's hooks that keep its invoice's total", () => {
  const create = (...amounts) => boss.post("/invoices", { lines: amounts.map((amount) => ({ amount })) });

  test("show in the answer of the write that ran them", async () => {
    const { body, headers } = await create(2, 3);
    const { lines: _lines, ...invoice } = body;
    expect(invoice).toEqual(await boss.read(`/invoices/${body.id}`));
    expect([body.total, body.version, headers.get("etag")]).toEqual([5, 3, expect.stringMatching(/^"3-/)]);
  });

  test("can tell a cascade from a line's own delete", async () => {
    const { id, lines } = (await create(2, 3)).body;
    await boss.delete(`/lines/${lines[0].id}`);
    expect((await boss.delete(`/invoices/${id}`)).status).toBe(204);
    expect((await boss.post(`/invoices/${id}/restore`)).body).toMatchObject({ total: 3, version: 6 });
  });

  test("are named by the error if they reach for the deleted invoice", async () => {
    const { id } = (await create(13)).body;
    const { body } = await writingNothing(stack, acme, () => boss.delete(`/invoices/${id}`));
    expect(body).toMatchObject({ status: 500, detail: expect.stringMatching(/afterDelete hook of "line".*cascade/) });
  });
});

test("a hook may change an array in place", async () => {
  expect((await boss.create("/persons", { labels: ["old"] })).labels).toEqual(["old", "new"]);
});

test("no hook runs for a root that a group's key could never see", async () => {
  const student = await another({ group: (await boss.create("/courses", {})).id });
  const answers = [await boss.post("/persons", { tag: "refused" }), await student.post("/persons", { tag: "refused" })];
  expect(answers.map(({ status }) => status)).toEqual([409, 403]);
});
