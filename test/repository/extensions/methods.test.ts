import { beforeEach, describe, expect, test } from "vitest";
import { NOT_FOUND, refusal } from "../../http/outcomes.ts";
import { type Library, newLibrary } from "../../query/libraries.ts";
import { author, book, branch, category, notice, room } from "../../support/models/library/schema.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("library");
let acme: Library;
let north: string;
beforeEach(async () => {
  acme = await newLibrary(stack, "acme");
  north = (await acme.repo(branch).create({ name: "North", rooms: [{ name: "Hall" }] })).id;
});

const textsOf = (rows) => rows.map(({ text }) => text);
const batch = async (...operations) => (await acme.post("/batch", { operations })).body;

describe("an added method", () => {
  test("is on its own entity's repository only", async () => {
    const { id } = await acme.repo(book).create({ title: "Emma" });
    expect(await acme.repo(book).rate(id, 4)).toMatchObject({ title: "Emma", reviews: [{ stars: 4 }] });
    expect(acme.repo(author)).not.toHaveProperty("rate");
  });

  test("for a column set is on each entity that has it", async () => {
    const [emma, austen] = [
      await acme.repo(book).create({ title: "Emma" }),
      await acme.repo(author).create({ name: "Austen" }),
    ];
    expect(await acme.repo(book).feature(emma.id)).toMatchObject({ title: "Emma", featured: true });
    expect(await acme.repo(author).feature(austen.id)).toMatchObject({ name: "Austen", featured: true });
    expect(acme.repo(category)).not.toHaveProperty("feature");
  });

  test("for all entities keeps to the tenant, the ancestors and the transaction", async () => {
    await acme.repo(branch).create({ name: "South", rooms: [{ name: "Cellar" }] });
    expect((await acme.repo(room).newest()).name).toBe("Cellar");
    expect((await acme.repo(room).under(north).newest()).name).toBe("Hall");
    expect(await (await newLibrary(stack, "globex")).repo(room).newest()).toBeNull();
    const undone = acme.store.transaction(async (tx) => {
      const { id } = await tx.repo(book).create({ title: "Emma" });
      throw new Error((await tx.repo(book).rate(id, 1)).title);
    });
    await expect(undone).rejects.toThrow("Emma");
    expect(await acme.list("/catalog/reviews")).toEqual([]);
  });
});

describe("an override", () => {
  const notices = () => `/estate/branches/${north}/notices`;

  test("wraps the one before it, for code, routes and batches", async () => {
    await acme.repo(notice).under(north).create({ text: "Code" });
    await acme.create(notices(), { text: "Route" });
    await acme.post(notices(), { text: "Keyed" }, { "Idempotency-Key": "k" });
    await batch({ method: "POST", path: notices(), body: { text: "Batch" } });
    await acme.store.batch((repo) => [repo(notice).create({ parentId: north, text: "Noted" })]);
    expect(textsOf(await acme.list(notices()))).toEqual(["Code?!", "Route?!", "Keyed?!", "Batch?!", "Noted?!"]);
  });

  test("that creates something else first leaves a batch's ref pointing at the right entity", async () => {
    const answer = await batch(
      { method: "POST", path: notices(), body: { text: "Open" }, ref: "a" },
      { method: "PATCH", path: "/estate/notices/$a", body: { text: "Closed" } },
    );
    expect(answer).toMatchObject({ results: [{ status: 201 }, { status: 200, body: { text: "Closed" } }] });
  });

  test("of a read is honoured by lists, gets, /entities and batches, and by no method that may bypass it", async () => {
    const [shown, draft] = await acme.create(notices(), [{ text: "Shown" }, { text: "Draft", draft: true }]);
    expect(await acme.read("/estate/notices", { count: true })).toEqual({ data: [shown], next: null, total: 1 });
    expect((await acme.read(`/entities/${shown.id}`)).path).toBe(`/api/v1${notices()}/${shown.id}`);
    expect(refusal(await acme.get(`${notices()}/${draft.id}`))).toEqual(NOT_FOUND);
    expect(refusal(await acme.get(`/entities/${draft.id}`))).toEqual(NOT_FOUND);
    expect(await batch({ method: "GET", path: `/estate/notices/${draft.id}` })).toMatchObject({
      status: 404,
      index: 0,
    });
    expect(textsOf(await acme.list("/estate/notices/search"))).toEqual(["Shown", "Draft"]);
  });

  test("of delete replaces it, and leaves a bulk delete that may bypass it as it was", async () => {
    const [first, second] = await acme.create(notices(), [{ text: "A" }, { text: "B" }, { text: "C" }]);
    expect((await acme.delete(`/estate/notices/${first.id}`, { "If-Match": '"7"' })).status).toBe(412);
    expect((await acme.delete(`/estate/notices/${first.id}`)).status).toBe(204);
    await batch({ method: "DELETE", path: `/estate/notices/${second.id}` });
    await acme.delete("/estate/notices?text=C");
    expect(await acme.list("/estate/notices/search")).toMatchObject([
      { text: "A", draft: true },
      { text: "B", draft: true },
    ]);
  });
});

test("afterLoad changes what every read and write shows, and not what is stored", async () => {
  const [created] = await acme.create(`/estate/branches/${north}/notices`, [{ text: "Call", phone: "555123" }]);
  const path = `/estate/notices/${created.id}`;
  const shown = [
    created,
    await acme.read(path, { fields: "phone" }),
    await acme.read(path, { asOf: "2100-01-01" }),
    (await acme.patch(path, { text: "Ring" })).body,
    (await acme.read(`/entities/${created.id}`)).data,
    (await acme.list("/estate/notices", { phone: "555123" }))[0],
    (await acme.read(`/estate/branches/${north}`, { include: "notices" })).notices[0],
  ];
  expect(shown.map(({ phone }) => phone)).toEqual(Array(7).fill("…23"));
  expect(await acme.read(path, { fields: "text" })).toEqual({ id: created.id, text: "Ring" });
});
