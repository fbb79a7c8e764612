import { beforeAll, describe, expect, test } from "vitest";
import { invalidQuery, pagesOf, refusal } from "../http/outcomes.ts";
import { book, copy } from "../support/models/library/schema.ts";
import { useStack } from "../support/stack.ts";
import { type Library, newLibrary, stock, titlesOf } from "./libraries.ts";

const stack = useStack("library");
let acme: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  ids = await stock(acme);
  await stock(await newLibrary(stack, "globex"));
});

test("an included entity is the same as one that is read on its own", async () => {
  const emma = `/catalog/books/${ids.Emma}`;
  expect(await acme.read(emma, { include: "editor,translator,reviews" })).toEqual({
    ...(await acme.read(emma)),
    editor: await acme.read(`/catalog/authors/${ids.Shelley}`),
    translator: await acme.read(`/catalog/authors/${ids.Austen}`),
    reviews: await acme.list(`${emma}/reviews`),
  });
});

test("nothing to include is null, or an empty list", async () => {
  const found = await acme.read(`/catalog/books/${ids.Beowulf}`, { include: "category.broader,credits.author" });
  expect([found.category, found.credits]).toEqual([null, []]);
  expect(await acme.read("/catalog/books", { title: "None", include: "credits" })).toEqual({ data: [], next: null });
});

test("includes go three levels down, up, and round a kind's reference to itself", async () => {
  const north = await acme.read(`/estate/branches/${ids.North}`, { include: "rooms.shelves.copies" });
  expect(north.rooms).toMatchObject([
    { name: "Hall", shelves: [{ copies: [{ price: "1.00" }, { price: "2.00" }] }] },
    { name: "Attic", shelves: [{ copies: [{ price: "3.00" }] }] },
  ]);
  const copies = await acme.list("/estate/copies", { include: "parent.parent.parent" });
  expect(copies.map(({ parent }) => parent.parent.parent.name)).toEqual(["North", "North", "North", "South"]);
  const { category } = await acme.read(`/catalog/books/${ids.Frankenstein}`, { include: "category.broader.broader" });
  expect(category).toMatchObject({ name: "Gothic", broader: { name: "Novels", broader: { name: "Fiction" } } });
});

test("a list keeps its order, its pages and its total, and a filter doesn't narrow what is included", async () => {
  const query = { "credits.author.name": "Austen", include: "credits.author", sort: "editor.name", limit: 1 };
  const books = (await pagesOf(acme, "/catalog/books", query)).flat();
  expect(books.map(({ title, credits }) => [title, ...credits.map(({ author }) => author.name)])).toEqual([
    ["Collected Tales", "Austen", "Shelley"],
    ["Emma", "Austen"],
  ]);
  expect((await acme.read("/catalog/books", { ...query, count: true })).total).toBe(2);
});

test("dotted fields narrow each level to those and its id", async () => {
  const view = { include: ["editor", "credits.author"], fields: ["title", "editor.name", "credits.author.bornOn"] };
  const expected = {
    id: ids.Emma,
    title: "Emma",
    editor: { id: ids.Shelley, name: "Shelley" },
    credits: [{ id: expect.stringMatching(/^crd_/), author: { id: ids.Austen, bornOn: "1775-12-16" } }],
  };
  expect(await acme.read(`/catalog/books/${ids.Emma}`, view)).toEqual(expected);
  expect(await acme.list("/catalog/books/search", { ...view, title: "Emma" })).toEqual([expected]);
  expect(await acme.repo(book).findOne(view)).toEqual(expected);
  expect(await acme.repo(book).findManyById([ids.Emma], view)).toEqual([expected]);
});

test("values are exact inside an include", async () => {
  const values = {
    barcode: "1000000000000000001",
    price: "2.30",
    kilos: 0.1,
    shelvedAt: "2026-01-05T10:00:00.000001Z",
  };
  const name = 'a "b" \\ => NULL';
  const { id } = await acme.create(`/estate/rooms/${ids.Cellar}/shelves`, { name, copies: [values] });
  expect(await acme.read(`/estate/shelves/${id}`, { include: "copies" })).toMatchObject({ name, copies: [values] });
  await acme.delete(`/estate/shelves/${id}`);
});

test("a live entity includes live ones only, and a deleted one its deleted relatives too", async () => {
  const initech = await newLibrary(stack, "initech");
  const { id, reviews } = await initech.create("/catalog/books", {
    title: "Emma",
    reviews: [{ stars: 1 }, { stars: 2 }],
  });
  const starsWith = async (query) =>
    (await initech.list("/catalog/books", { include: "reviews", ...query }))[0].reviews.map(({ stars }) => stars);
  await initech.delete(`/catalog/reviews/${reviews[0].id}`);
  expect([await starsWith({}), await starsWith({ deleted: "include" })]).toEqual([[2], [2]]);
  await initech.delete(`/catalog/books/${id}`);
  expect(await starsWith({ deleted: "only" })).toEqual([1, 2]);
  const [{ parent }] = await initech.list("/catalog/reviews", { deleted: "only", include: "parent" });
  expect(parent).toMatchObject({ id, deletedAt: expect.any(String) });
});

test("a tag for an entity with includes changes with them", async () => {
  const path = `/catalog/books/${(await acme.create("/catalog/books", { title: "Persuasion" })).id}`;
  const known = { "If-None-Match": (await acme.get(path, { include: "reviews" })).headers.get("ETag") };
  expect((await acme.get(path, { include: "reviews" }, known)).status).toBe(304);
  await acme.create(`${path}/reviews`, { stars: 3 });
  expect((await acme.get(path, { include: "reviews" }, known)).status).toBe(200);
});

describe("with long lists of children", () => {
  let initech: Library;
  const reviews = (length) => Array.from({ length }, (_, stars) => ({ stars }));
  beforeAll(async () => {
    initech = await newLibrary(stack, "initech");
    await initech.create("/catalog/books", [
      { title: "Whole", reviews: reviews(500) },
      { title: "Cut", reviews: reviews(501) },
    ]);
  });

  test("a list of 500 is whole, and a longer one says that it was cut", async () => {
    const [whole, cut] = await initech.list("/catalog/books", { include: "reviews,credits", fields: "reviews.stars" });
    expect(whole.reviews).toHaveLength(500);
    expect(whole).not.toHaveProperty("truncated");
    expect(cut).toMatchObject({ reviews: reviews(500), truncated: ["reviews"] });
  });

  test("a list that is cut further in says so there", async () => {
    const [found] = await initech.list("/catalog/reviews", { stars: 500, include: "parent.reviews" });
    expect([found.truncated, found.parent.truncated]).toEqual([undefined, ["reviews"]]);
  });

  test("an answer that would include more than 20,000 entities is refused", async () => {
    const query = { include: "parent.reviews", fields: "parent.reviews.id" };
    expect(await initech.list("/catalog/reviews", { ...query, limit: 39 })).toHaveLength(39);
    const response = await initech.get("/catalog/reviews", { ...query, limit: 40 });
    expect(refusal(response)).toEqual(invalidQuery("include"));
    expect(response.body.detail).toContain("20000");
  });
});

test.each([
  ["include=publisher", "include", /Allowed: .*credits/],
  ["include=credits.writer", "include", /Allowed: parent, author/],
  ["include=title", "include", /Unknown relation/],
  ["include=category.broader.broader.broader", "include", /at most 3 levels/],
  [`include=${Array(17).fill("editor")}`, "include", /at most 16/],
  ["include=editor&fields=editor.age", "fields", /Allowed: id, name/],
  ["fields=editor.name", "fields", /include=editor/],
])("%s is refused, with what is allowed", async (query, path, message) => {
  const response = await acme.get("/catalog/books", query);
  expect(refusal(response)).toEqual(invalidQuery(path));
  expect(response.body.detail).toMatch(message);
});

test("results that share an included entity each have their own object", async () => {
  const { data } = await acme.repo(copy).findMany({ where: { bookId: ids.Emma }, include: ["book"] });
  data[0].book.title = "Changed";
  expect(titlesOf(data.map((row) => row.book))).toEqual(["Changed", "Emma"]);
});
