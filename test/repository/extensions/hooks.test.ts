import { beforeEach, describe, expect, test } from "vitest";
import { invalidBody, refusal, writingNothing } from "../../http/outcomes.ts";
import { type Library, newLibrary } from "../../query/libraries.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("library");
let acme: Library;
let member: string;
beforeEach(async () => {
  acme = await newLibrary(stack, "acme");
  member = `/desk/members/${(await acme.create("/desk/members", { card: "1" })).id}`;
});

const batch = (...operations) => acme.post("/batch", { operations });
const summaries = async () => (await acme.list("/desk/loans")).map(({ summary }) => summary);

/** What the loan's hooks wrote down while a request succeeded. */
async function noted(send) {
  const before = await acme.list("/desk/entries");
  const { status, text } = await send();
  expect(status, text).toBeLessThan(300);
  return (await acme.list("/desk/entries")).slice(before.length).map((entry) => entry.text);
}

async function expectRefusals(event, prepare, send) {
  for (const hook of [`before${event}`, `after${event}`]) {
    const loan = await prepare(`refuse-${hook}`);
    const { body } = await writingNothing(stack, acme, () => send(loan));
    expect(body).toMatchObject({ status: 403, detail: `Refused by ${hook}.` });
    if (loan.path) member = `/desk/members/${(await acme.create("/desk/members", { card: hook })).id}`;
  }
}

async function lend(code) {
  const { id } = await acme.create(`${member}/loans`, { code });
  return { code, path: `/desk/loans/${id}` };
}

describe.each([
  ["a POST", ({ code }) => acme.post(`${member}/loans`, { code })],
  ["a POST with a key", ({ code }) => acme.post(`${member}/loans`, { code }, { "Idempotency-Key": code })],
  ["an array", ({ code }) => acme.post(`${member}/loans`, [{ code }])],
  ["an inline child", ({ code }) => acme.post("/desk/members", { card: "2", loans: [{ code }] })],
  ["an upsert", ({ code }) => acme.post(`${member}/loans?upsert=code`, { code })],
  ["an upsert of an array", ({ code }) => acme.post(`${member}/loans?upsert=code`, [{ code }])],
  ["an upsert of the parent", ({ code }) => acme.post("/desk/members?upsert=card", { card: "2", loans: [{ code }] })],
  ["a batch", ({ code }) => batch({ method: "POST", path: `${member}/loans`, body: { code } })],
])("creating by %s", (_path, send) => {
  test("runs the hooks once, stores what they return, and derives", async () => {
    expect(await noted(() => send({ code: "A" }))).toEqual(["beforeCreate A", "afterCreate A"]);
    const [loan] = await acme.list("/desk/loans");
    expect(loan).toMatchObject({ clerk: loan.createdBy, summary: "A 7 open" });
  });

  test("leaves nothing if a hook throws", () => expectRefusals("Create", (code) => ({ code }), send));
});

describe.each([
  ["a PATCH", ({ path }) => acme.patch(path, { days: 99 }), 30, "open"],
  ["a PUT", ({ path, code }) => acme.put(path, { code, days: 9, summary: "ignored" }), 9, "open"],
  ["an increment", ({ path }) => acme.post(`${path}/increment`, { days: 90 }), 30, "open"],
  ["an action", ({ path }) => acme.post(`${path}/close`), 7, "closed"],
  ["a bulk update", ({ code }) => acme.patch(`/desk/loans?code=${code}`, { days: 99 }), 30, "open"],
  ["an upsert", ({ code }) => acme.post("/desk/loans?upsert=code", { code, days: 99 }), 30, "open"],
  ["an upsert of an array", ({ code }) => acme.post("/desk/loans?upsert=code", [{ code, days: 9 }]), 9, "open"],
  ["a batch", ({ path }) => batch({ method: "PATCH", path, body: { days: 99 } }), 30, "open"],
])("updating by %s", (_path, send, days, status) => {
  test("runs the hooks once, stores what they return, and derives", async () => {
    const loan = await lend("A");
    expect(await noted(() => send(loan))).toEqual(["beforeUpdate A", `afterUpdate A 7>${days}`]);
    expect(await summaries()).toEqual([`A ${days} ${status}`]);
  });

  test("leaves nothing if a hook throws", () => expectRefusals("Update", lend, send));
});

describe.each([
  ["a DELETE", ({ path }) => acme.delete(path)],
  ["a bulk delete", ({ code }) => acme.delete(`/desk/loans?code=${code}`)],
  ["a cascade", () => acme.delete(member)],
  ["a bulk cascade", ({ code }) => acme.delete(`/desk/members?loans.code=${code}`)],
  ["a purge", ({ path }) => acme.delete(`${path}?purge=true`)],
  ["a purge of the parent", () => acme.delete(`${member}?purge=true`)],
  ["a batch", () => batch({ method: "DELETE", path: member })],
])("deleting by %s", (_path, send) => {
  test("runs the hooks once", async () => {
    const loan = await lend("A");
    expect(await noted(() => send(loan))).toEqual(["beforeDelete A", "afterDelete A"]);
    expect(await summaries()).toEqual([]);
  });

  test("leaves nothing if a hook throws", () => expectRefusals("Delete", lend, send));
});

describe.each([
  ["itself", ({ path }) => path],
  ["its parent", () => member],
])("restoring an entity by %s", (_path, pathOf) => {
  const deleted = async (code) => {
    const path = pathOf(await lend(code));
    await acme.delete(path);
    return { path };
  };
  const restore = ({ path }) => acme.post(`${path}/restore`);

  test("runs the hooks once", async () => {
    const loan = await deleted("A");
    expect(await noted(() => restore(loan))).toEqual(["beforeRestore A", "afterRestore A"]);
  });

  test("leaves nothing if a hook throws", () => expectRefusals("Restore", deleted, restore));
});

test("a write of many runs the hooks for each entity that it takes, and for no other", async () => {
  const [first] = [await lend("A"), await lend("B"), await lend("C")];
  await acme.delete(first.path);
  expect(await noted(() => acme.patch("/desk/loans?days=7", { days: 8 }))).toEqual([
    "beforeUpdate B",
    "beforeUpdate C",
    "afterUpdate B 7>8",
    "afterUpdate C 7>8",
  ]);
  expect(await summaries()).toEqual(["B 8 open", "C 8 open"]);
  expect(await noted(() => acme.delete(`${member}?purge=true`))).toEqual([
    "beforeDelete B",
    "beforeDelete C",
    "afterDelete B",
    "afterDelete C",
  ]);
});

test("a hook that creates something else first leaves a batch's ref pointing at the right entity", async () => {
  const { body } = await batch(
    { method: "POST", path: `${member}/loans`, body: { code: "A" }, ref: "a" },
    { method: "POST", path: "/desk/loans/$a/close" },
  );
  expect(body).toMatchObject({ results: [{ status: 201 }, { status: 200, body: { summary: "A 7 closed" } }] });
});

test("a hook's own error tells the client nothing, and an invalid value from it is not stored", async () => {
  const create = (code) => writingNothing(stack, acme, () => acme.post(`${member}/loans`, [{ code: "A" }, { code }]));
  const { status, text } = await create("crash-afterCreate");
  expect(status).toBe(500);
  expect(text).not.toContain("fire");
  expect(refusal(await create("invalid"))).toEqual(invalidBody("1.days"));
});
