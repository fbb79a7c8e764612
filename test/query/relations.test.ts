import { and, eq, gt, sql } from "drizzle-orm";
import { beforeAll, describe, expect, test } from "vitest";
import { invalidQuery, NOT_FOUND, namesOf, pagesOf, refusal, unusedId } from "../http/outcomes.ts";
import { book, branchReview, copy, review } from "../support/models/library/schema.ts";
import { useStack } from "../support/stack.ts";
import { type Library, newLibrary, stock, titlesOf } from "./libraries.ts";

const stack = useStack("library");
let acme: Library;
let globex: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  [acme, globex] = [await newLibrary(stack, "acme"), await newLibrary(stack, "globex")];
  ids = await stock(acme);
  await stock(globex);
});

const pricesOf = (copies) => copies.map(({ price }) => Number(price));

describe("a filter through a relation", () => {
  test.each([
    ["a reference", "category.name=Gothic", ["Frankenstein"]],
    ["one of two references to a kind", "editor.name=Austen", ["Frankenstein", "Collected Tales"]],
    ["the other of them", "translator.name=Austen", ["Emma"]],
    ["both of them", "editor.name=Shelley&translator.name=Austen", ["Emma"]],
    ["a kind's reference to itself, twice", "category.broader.broader.name=Fiction", ["Frankenstein"]],
    ["children, each holder once", "reviews.stars.gte=1", ["Emma", "Frankenstein"]],
    ["one child that meets all conditions", "reviews.stars.gt=2&reviews.stars.lt=5", ["Frankenstein"]],
    ["a repeated equality", "reviews.stars=2&reviews.stars=4", ["Emma", "Frankenstein"]],
    ["a link entity", "credits.author.name=Shelley", ["Frankenstein", "Collected Tales"]],
    ["one link that meets all conditions", "credits.author.name=Austen&credits.share.lt=0.5", ["Collected Tales"]],
    ["no link that meets all conditions", "credits.author.name=Shelley&credits.share.lt=0.5", []],
    ["a related entity that must exist", "category.name.ne=Gothic", ["Emma", "Collected Tales"]],
    ["no child at all", 'filter={"not": {"reviews": {}}}', ["Collected Tales", "Beowulf"]],
    ["two children", 'filter={"and": [{"reviews": {"stars": 2}}, {"reviews": {"stars": 5}}]}', ["Emma"]],
    ["an or", 'filter={"or": [{"title": "Beowulf"}, {"category": {"name": "Novels"}}]}', ["Emma", "Beowulf"]],
  ])("follows %s", async (_case, query, titles) => {
    const { data, total } = await acme.read("/catalog/books", `${query}&count=true`);
    expect([titlesOf(data), total]).toEqual([titles, titles.length]);
  });

  test("leads up and down four levels", async () => {
    expect(pricesOf(await acme.list("/estate/copies", { "parent.parent.parent.name": "North" }))).toEqual([1, 2, 3]);
    const holding = { "rooms.shelves.copies.book.credits.author.name": "Shelley" };
    expect(namesOf(await acme.list("/estate/branches", holding))).toEqual(["South"]);
  });

  test("passes over deleted children", async () => {
    const initech = await newLibrary(stack, "initech");
    const { reviews } = await initech.create("/catalog/books", { title: "Emma", reviews: [{ stars: 1 }] });
    await initech.delete(`/catalog/reviews/${reviews[0].id}`);
    expect(await initech.list("/catalog/books", { "reviews.stars": 1 })).toEqual([]);
  });

  test("chooses the rows of a bulk write", async () => {
    const initech = await newLibrary(stack, "initech");
    await stock(initech);
    expect((await initech.delete("/catalog/reviews?parent.category.name=Novels")).body).toEqual({ count: 2 });
    expect(await initech.list("/catalog/reviews")).toMatchObject([{ stars: 4 }]);
  });

  test.each([
    ["publisher.name=x", "publisher.name", /Allowed: .*editor\.\*/],
    ["editor.nmae=x", "editor.nmae", /Did you mean "name"/],
    ["editor.name.near=x", "editor.name.near", /Allowed: eq, ne/],
    ["editor=Austen", "editor", /relation.*editor\.name/],
    ["reviews.stars=many", "reviews.stars", /whole number/],
    ['filter={"editor": "Austen"}', "editor", /object of conditions/],
    [`category.${"broader.".repeat(8)}name=x`, `category${".broader".repeat(8)}`, /at most 8 relations/],
    ["sort=reviews.stars", "sort", /Allowed: .*editor\.\*/],
    ["sort=editor", "sort", /Allowed: .*editor\.\*/],
  ])("refuses %s, and says what is allowed", async (query, path, message) => {
    const response = await acme.get("/catalog/books", query);
    expect(refusal(response)).toEqual(invalidQuery(path));
    expect(response.body.detail).toMatch(message);
  });
});

describe("a sort", () => {
  test.each([
    ["editor.name", ["Frankenstein", "Collected Tales", "Emma", "Beowulf"]],
    ["-editor.name", ["Emma", "Frankenstein", "Collected Tales", "Beowulf"]],
    ["editor.name,title", ["Collected Tales", "Frankenstein", "Emma", "Beowulf"]],
    ["translator.name,-editor.bornOn", ["Emma", "Frankenstein", "Collected Tales", "Beowulf"]],
    ["-category.broader.name", ["Frankenstein", "Emma", "Collected Tales", "Beowulf"]],
    ["binding", ["Frankenstein", "Emma", "Collected Tales", "Beowulf"]],
    ["tone", ["Frankenstein", "Collected Tales", "Emma", "Beowulf"]],
  ])("by %s pages through each row once, nulls last", async (sort, titles) => {
    expect(titlesOf((await pagesOf(acme, "/catalog/books", { sort, limit: 1 })).flat())).toEqual(titles);
  });

  test("by a related text that is long refuses its cursor once that text has changed", async () => {
    const initech = await newLibrary(stack, "initech");
    const editors = await initech.create(
      "/catalog/authors",
      [..."ba"].map((end) => ({ name: "n".repeat(200) + end })),
    );
    await initech.create(
      "/catalog/books",
      editors.map(({ id, name }) => ({ title: name.at(-1), editorId: id })),
    );
    const query = { sort: "editor.name", limit: 1 };
    const { next: cursor } = await initech.read("/catalog/books", query);
    expect(titlesOf(await initech.list("/catalog/books", { ...query, cursor }))).toEqual(["b"]);
    await initech.patch(`/catalog/authors/${editors[1].id}`, { name: "z" });
    expect(refusal(await initech.get("/catalog/books", { ...query, cursor }))).toEqual(invalidQuery("cursor"));
  });
});

describe("an ancestor query", () => {
  test.each([
    ["/branches/@North/copies", [1, 2, 3]],
    ["/rooms/@Hall/copies", [1, 2]],
    ["/branches/@North/shelves/@B/copies", [3]],
    ["/branches/@North/rooms/@Hall/shelves/@A/copies?book.title=Emma", [1]],
    ["/branches/@North/copies?sort=parent.parent.name,-price", [3, 2, 1]],
    ["/branches/@South/copies/search", [4]],
  ])("%s gives just those descendants", async (path, prices) => {
    expect(pricesOf(await acme.list(`/estate${path.replace(/@(\w+)/g, (_, name) => ids[name])}`))).toEqual(prices);
  });

  test("is 404 for an ancestor of another branch or tenant", async () => {
    expect(refusal(await acme.get(`/estate/branches/${ids.South}/shelves/${ids.A}/copies`))).toEqual(NOT_FOUND);
    expect(refusal(await globex.get(`/estate/branches/${ids.North}/copies/aggregate`))).toEqual(NOT_FOUND);
  });
});

describe("/entities/{id}", () => {
  test("gives an entity with its kind and a nested path that leads to it", async () => {
    const [data] = await acme.list("/estate/copies");
    const path = `/estate/branches/${ids.North}/rooms/${ids.Hall}/shelves/${ids.A}/copies/${data.id}`;
    expect(await acme.read(`/entities/${data.id.toLowerCase()}`)).toEqual({
      kind: "copy",
      path: `/api/v1${path}`,
      data,
    });
    expect(await acme.read(path)).toEqual(data);
    expect(await acme.store.find(data.id)).toEqual({ kind: "copy", path, data });
  });

  test("is 404 for an id that is malformed, unused, of no kind or of another tenant", async () => {
    for (const id of ["emma", unusedId("bok"), unusedId("zzz"), ids.Emma, ids.A]) {
      expect(refusal(await globex.get(`/entities/${id}`))).toEqual(NOT_FOUND);
    }
  });

  test("finds a deleted entity only when asked to", async () => {
    const { id, rooms } = await globex.create("/estate/branches", { name: "West", rooms: [{ name: "Porch" }] });
    await globex.delete(`/estate/branches/${id}`);
    expect(refusal(await globex.get(`/entities/${rooms[0].id}`))).toEqual(NOT_FOUND);
    expect((await globex.read(`/entities/${rooms[0].id}`, { deleted: "include" })).data.name).toBe("Porch");
  });
});

test("two kinds of one name are kept apart by their domains", async () => {
  const [ofBranch] = await acme.list("/estate/reviews");
  expect(ofBranch.verdict).toBe("Quiet");
  expect((await acme.read(`/entities/${ofBranch.id}`)).path).toContain("/estate/branches/");
  expect(refusal(await acme.get(`/catalog/reviews/${ofBranch.id}`))).toEqual(NOT_FOUND);
  const repositories = [review, "catalog.review", branchReview, "estate.review"].map((kind) => acme.repo(kind));
  expect(await Promise.all(repositories.map((repository) => repository.count()))).toEqual([3, 3, 1, 1]);
  expect(() => acme.repo("review")).toThrow("Use catalog.review or estate.review");
});

describe("a SQL fragment", () => {
  const startsWith = (letter) => (table) => sql`left(${table.title}, 1) = ${letter}`;
  const found = async (where) => titlesOf((await acme.repo(book).findMany({ where })).data);

  test("composes with and, or, not and relations", async () => {
    expect(await found({ or: [startsWith("E"), { and: [startsWith("F"), { featured: true }] }] })).toEqual([
      "Emma",
      "Frankenstein",
    ]);
    expect(await found({ not: (table) => eq(table.editorId, ids.Austen) })).toEqual(["Emma", "Beowulf"]);
    expect(await found({ reviews: (table) => and(gt(table.stars, 2), gt(sql`5`, table.stars)) })).toEqual([
      "Frankenstein",
    ]);
    expect(await acme.repo(copy).count({ where: { book: startsWith("E") } })).toBe(2);
  });

  test("stays within the tenant's rows and the other conditions, and takes values as values", async () => {
    expect(await found({ and: [{ featured: true }, () => sql`false or true`] })).toEqual(["Frankenstein"]);
    expect(await found(startsWith("' or ''='"))).toEqual([]);
  });

  test("that gives nothing is an error, not a match of everything", async () => {
    await expect(acme.repo(book).deleteMany({ where: () => and() })).rejects.toThrow("gave no SQL");
  });
});
