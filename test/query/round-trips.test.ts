import { beforeAll, expect, test } from "vitest";
import { useStack } from "../support/stack.ts";
import { type Library, newLibrary, stock } from "./libraries.ts";

const stack = useStack("library");
let acme: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  ids = await stock(acme);
});

test.each([
  ["an example with a filter", "/catalog/books/search?title=e&match=contains&reviews.stars.gt=1&count=true"],
  ["a filter and a sort through relations", "/catalog/books?credits.author.name=A&sort=category.broader.name"],
  ["an ancestor query", "/estate/branches/@North/shelves/@A/copies?count=true"],
  ["a root by its id", "/entities/@North"],
  ["a descendant by its id", "/entities/@A"],
  ["a list with three levels included", "/estate/branches?include=rooms.shelves.copies,reviews&count=true"],
  ["an entity with includes", "/catalog/books/@Emma?include=credits.author,category.broader"],
  ["an aggregate", "/estate/rooms/@Hall/copies/aggregate?groupBy=book.title&sum=price&having.count.gt=0&count=true"],
  ["a text search", "/catalog/books?q=stein&count=true"],
  ["a finder", "/catalog/books/searchByAuthor?name=Austen&include=editor&count=true"],
])("%s takes one round trip", async (_case, path) => {
  const before = stack.gateway.roundTrips;
  await acme.read(path.replace(/@(\w+)/g, (_, name) => ids[name]));
  expect(stack.gateway.roundTrips - before).toBe(1);
});
