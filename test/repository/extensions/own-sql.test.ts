import { count, desc, eq, sql } from "drizzle-orm";
import { beforeAll, describe, expect, test } from "vitest";
import { type Library, newLibrary, stock, titlesOf } from "../../query/libraries.ts";
import { author, book, category, copy, review } from "../../support/models/library/schema.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("library");
let acme: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  ids = await stock(acme);
  await stock(await newLibrary(stack, "globex"));
  const gone = await acme.repo(book).create({ title: "Gone", reviews: [{ stars: 1 }] });
  await acme.repo(book).delete(gone.id);
  await acme.repo(review).delete((await acme.repo(review).create({ parentId: ids.Beowulf, stars: 5 })).id);
});

describe("query()", () => {
  test("gives the tenant's live rows as entities, in the query's order and one round trip", async () => {
    const { data } = await acme.repo(book).findMany({ sort: "-title" });
    const before = stack.gateway.roundTrips;
    expect(await acme.repo(book).query(sql`select *, 1 as extra from books order by title desc -- by title`)).toEqual(
      data,
    );
    expect(stack.gateway.roundTrips - before).toBe(1);
  });

  test("sees only live rows of the tables that it joins, and takes values as values", async () => {
    const select = (stars) =>
      sql`select b.* from books b join reviews r on r.parent_id = b.id where r.stars::text = ${stars}`;
    expect(titlesOf(await acme.repo(book).query(select("5")))).toEqual(["Emma"]);
    expect(await acme.repo(book).query(select("' or ''='"))).toEqual([]);
  });

  test("walks a kind's reference to itself", async () => {
    const chain = await acme.repo(category).query(sql`
      with recursive up as (
        select * from categories where ${eq(category.table.id, ids.Gothic)}
        union all select c.* from categories c join up on up.broader_id = c.id)
      select * from up`);
    expect(chain.map(({ id }) => id)).toEqual([ids.Gothic, ids.Novels, ids.Fiction]);
  });

  test("takes a Drizzle select, and keeps to the repository's ancestors", async () => {
    const { table } = copy;
    const select = acme.store.db.select().from(table).where(eq(table.bookId, ids.Emma)).orderBy(desc(table.price));
    expect(await acme.repo(copy).query(select)).toMatchObject([{ price: "3.00" }, { price: "1.00" }]);
    expect(await acme.repo(copy).under(ids.Hall).query(select)).toMatchObject([{ price: "1.00", parentId: ids.A }]);
  });

  test.each([
    ["too few columns", sql`select id, title from books`, /each column of books once/],
    ["two columns of one name", sql`select * from books join authors on authors.id = editor_id`, /ambiguous/],
    ["plain text", "select * from books", /no plain text/],
    ["a write", sql`delete from books returning *`, /refused/],
  ])("refuses %s", async (_case, select, message) => {
    await expect(acme.repo(book).query(select)).rejects.toThrow(message);
    expect(await acme.repo(book).count()).toBe(4);
  });
});

test("store.db joins and groups within the tenant, with short ids", async () => {
  const rows = await acme.store.db
    .select({ editor: author.table.id, books: count(), newest: sql`max(${book.table.id})`.mapWith(book.table.id) })
    .from(book.table)
    .innerJoin(author.table, eq(author.table.id, book.table.editorId))
    .groupBy(author.table.id)
    .orderBy(author.table.id);
  expect(rows).toEqual([
    { editor: ids.Austen, books: 2, newest: ids["Collected Tales"] },
    { editor: ids.Shelley, books: 1, newest: ids.Emma },
  ]);
});
