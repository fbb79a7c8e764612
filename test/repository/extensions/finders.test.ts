import { beforeAll, describe, expect, test } from "vitest";
import { invalidQuery, namesOf, pagesOf, refusal } from "../../http/outcomes.ts";
import { type Library, newLibrary, stock, titlesOf } from "../../query/libraries.ts";
import { author, book } from "../../support/models/library/schema.ts";
import { useStack } from "../../support/stack.ts";
import { problem } from "../stores.ts";

const stack = useStack("library");
let acme: Library;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  await stock(acme);
  await stock(await newLibrary(stack, "globex"));
});

describe("a finder", () => {
  test.each([
    ["searchByAuthor?name=Austen", ["Emma", "Collected Tales"]],
    ["searchByAuthor?name=Austen&binding=deluxe", ["Collected Tales"]],
    ["searchByAuthor?name=Austen&q=emm", ["Emma"]],
    ["searchByStars?among=4,5", ["Emma"]],
    ["searchByStars?among=4,5&featured=true", ["Frankenstein"]],
    ["searchByStars?among=4,5&featured.eq=true", []],
    ["searchByWords?words=2", ["Collected Tales"]],
    ["searchByFeatured", ["Frankenstein"]],
  ])("is served as %s", async (path, titles) => {
    expect(titlesOf(await acme.list(`/catalog/books/${path}`))).toEqual(titles);
  });

  test("sorts and pages, over HTTP and in code", async () => {
    const pages = await pagesOf(acme, "/catalog/books/searchByAuthor", { name: "Austen", sort: "title", limit: 1 });
    expect(pages.map(titlesOf)).toEqual([["Collected Tales"], ["Emma"]]);
    const page = await acme.repo(book).searchByAuthor({ name: "Austen" }, { sort: "title", limit: 1, count: true });
    expect(page).toMatchObject({ data: pages[0], total: 2 });
  });

  test.each([
    ["searchByAuthor", "name"],
    ["searchByAuthor?name=a&name=b", "name"],
    ["searchByAuthor?name=a&surname=b", "surname"],
    ["searchByStars?among=4,many", "among.1"],
    ["searchByWords?words=0", "words"],
  ])("refuses %s", async (path, at) => {
    expect(refusal(await acme.get(`/catalog/books/${path}`))).toEqual(invalidQuery(at));
  });

  test("checks its parameters in code too", async () => {
    await expect(acme.repo(book).searchByWords({ words: "2" })).rejects.toMatchObject(problem(400, "words"));
  });

  test("belongs to its entity, or to each entity with its column set, and only reads", async () => {
    expect(namesOf(await acme.list("/catalog/authors/searchByFeatured"))).toEqual(["Shelley"]);
    expect(refusal(await acme.get("/catalog/authors/searchByAuthor?name=a"))).toMatchObject({ code: "unknown_route" });
    expect(refusal(await acme.get("/catalog/categories/searchByFeatured"))).toMatchObject({ code: "unknown_route" });
    const { status, headers } = await acme.post("/catalog/books/searchByFeatured", {});
    expect([status, headers.get("Allow")]).toEqual([405, "GET, HEAD"]);
  });
});

describe("a custom operator", () => {
  test.each([
    ["title.longerThan=7", ["Frankenstein", "Collected Tales"]],
    ["editor.name.longerThan=6", ["Emma"]],
    ['filter={"not": {"title": {"longerThan": 4}}}', ["Emma"]],
    ["title.like=^[EF]&featured=false", ["Emma"]],
    ["title.like=' or ''='", []],
  ])("serves %s", async (query, titles) => {
    expect(titlesOf(await acme.list("/catalog/books", query))).toEqual(titles);
  });

  test("serves code", async () => {
    expect(await acme.repo(book).count({ where: { title: { longerThan: 4, lt: "D" } } })).toBe(2);
  });

  test.each([
    ["title.longerThan=1.5", /integer/],
    ["featured.longerThan=1", /doesn't apply to a field of type boolean/],
    ["title.longer=1", /Did you mean "longerThan"/],
  ])("refuses %s", async (query, message) => {
    const response = await acme.get("/catalog/books", query);
    expect(refusal(response)).toEqual(invalidQuery(query.split("=")[0]));
    expect(response.body.detail).toMatch(message);
  });

  test.each(["title.like=(", "title.like=%00", "title.longerThan=3000000000"])(
    "is a bad query if Postgres refuses the operand of %s",
    async (query) => {
      expect(refusal(await acme.get("/catalog/books", query))).toMatchObject({ status: 400, code: "invalid_query" });
    },
  );
});

describe("a default operator", () => {
  test.each([
    ["of a field", "name=a", ["Austen", "Anonymous"]],
    ["of a field, repeated", "name=an&name=sh", ["Shelley", "Anonymous"]],
    ["in JSON", 'filter={"name": "sh"}', ["Shelley"]],
    ["of a type", "bornOn=1790-01-01", ["Shelley"]],
    ["that is overruled", "name.eq=A", []],
    ["that null is not given to", 'filter={"bornOn": null}', ["Anonymous"]],
  ])("%s: %s", async (_case, query, names) => {
    expect(namesOf(await acme.list("/catalog/authors", query))).toEqual(names);
  });

  test("holds in code and through relations, but not for other fields or in an example", async () => {
    expect(await acme.repo(author).count({ where: { name: "a" } })).toBe(2);
    expect(titlesOf(await acme.list("/catalog/books", { "editor.name": "sh" }))).toEqual(["Emma"]);
    expect(await acme.list("/catalog/books", { title: "Em" })).toEqual([]);
    expect(await acme.list("/catalog/authors/search", { name: "A" })).toEqual([]);
  });
});
