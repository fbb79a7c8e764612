import { beforeAll, expect, test } from "vitest";
import { invalidQuery, pagesOf, refusal } from "../http/outcomes.ts";
import { copy } from "../support/models/library/schema.ts";
import { useStack } from "../support/stack.ts";
import { type Library, newLibrary, stock } from "./libraries.ts";

const stack = useStack("library");
let acme: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  ids = await stock(acme);
  await stock(await newLibrary(stack, "globex"));
  const { id } = await acme.create(`/estate/shelves/${ids.A}/copies`, { price: "100.00" });
  await acme.delete(`/estate/copies/${id}`);
});

const COPIES = "/estate/copies/aggregate";
const BOOKS = "/catalog/books/aggregate";
const brief = (groups) => groups.map(({ group, count }) => [...Object.values(group), count]);

async function libraryWith(copies) {
  const initech = await newLibrary(stack, "initech");
  await initech.create("/estate/branches", { name: "A", rooms: [{ name: "A", shelves: [{ name: "A", copies }] }] });
  return initech;
}

test("without groupBy there is one row, over the tenant's live entities", async () => {
  const asked = {
    sum: ["price"],
    avg: ["price"],
    min: ["price", "book.title"],
    max: ["price"],
    countDistinct: ["bookId"],
  };
  const row = {
    group: {},
    count: 4,
    sum: { price: "10.00" },
    avg: { price: "2.5" },
    min: { price: "1.00", "book.title": "Beowulf" },
    max: { price: "4.00" },
    countDistinct: { bookId: 3 },
  };
  expect(await acme.read(COPIES, asked)).toEqual({ data: [row], next: null });
  expect(await acme.repo(copy).aggregate(asked)).toEqual({ data: [row], next: null });
  expect(await acme.list(COPIES)).toEqual([{ group: {}, count: 4 }]);
});

test("over no entities a sum is zero and the others null, and there are no groups", async () => {
  const asked = { "price.gt": 1000, sum: "price,barcode", avg: "price", max: "price" };
  expect(await acme.list(COPIES, asked)).toEqual([
    { group: {}, count: 0, sum: { price: "0.00", barcode: "0" }, avg: { price: null }, max: { price: null } },
  ]);
  expect(await acme.list(COPIES, { ...asked, groupBy: "bookId" })).toEqual([]);
});

test("sums and averages are exact strings, past what a double or a bigint holds", async () => {
  const initech = await libraryWith([
    { price: "900719925474099301.10", barcode: "9223372036854775807", kilos: 0.1 },
    { price: "0.21", barcode: "9223372036854775806", kilos: 0.2 },
  ]);
  const [row] = await initech.list(COPIES, { sum: "price,barcode,kilos", avg: "price,barcode", max: "barcode,kilos" });
  expect(row.sum).toEqual({ price: "900719925474099301.31", barcode: "18446744073709551613", kilos: "0.3" });
  expect(row.avg).toEqual({ price: "450359962737049650.655", barcode: "9223372036854775806.5" });
  expect(row.max).toEqual({ barcode: "9223372036854775807", kilos: 0.2 });
});

test.each([
  [
    BOOKS,
    "groupBy=editor.name",
    [
      ["Austen", 2],
      ["Shelley", 1],
      [null, 1],
    ],
  ],
  [
    BOOKS,
    "groupBy=featured,editor.name",
    [
      [false, "Austen", 1],
      [false, "Shelley", 1],
      [false, null, 1],
      [true, "Austen", 1],
    ],
  ],
  [
    BOOKS,
    "groupBy=binding&binding.null=false",
    [
      ["paperback", 1],
      ["hardback", 1],
      ["deluxe", 1],
    ],
  ],
  [
    BOOKS,
    "groupBy=editor.bornOn.year&sort=-editor.bornOn.year",
    [
      ["1797-01-01", 1],
      ["1775-01-01", 2],
      [null, 1],
    ],
  ],
  [
    BOOKS,
    "groupBy=featured&reviews.stars.gte=1",
    [
      [false, 1],
      [true, 1],
    ],
  ],
  [BOOKS, "groupBy=tone&q=stein", [["dark", 1]]],
  [
    COPIES,
    "groupBy=parent.parent.parent.name",
    [
      ["North", 3],
      ["South", 1],
    ],
  ],
  [COPIES, "groupBy=price&deleted=only", [["100.00", 1]]],
  [
    COPIES,
    "groupBy=book.title&sort=-count",
    [
      ["Emma", 2],
      ["Beowulf", 1],
      ["Frankenstein", 1],
    ],
  ],
  [
    COPIES,
    "groupBy=book.title&sum=price&sort=-sum.price",
    [
      ["Emma", 2],
      ["Frankenstein", 1],
      ["Beowulf", 1],
    ],
  ],
  [COPIES, "groupBy=book.title&having.count.gt=1", [["Emma", 2]]],
  [COPIES, "groupBy=book.title&sum=price&having.sum.price=4&having.count=1", [["Frankenstein", 1]]],
  [
    COPIES,
    "groupBy=book.title&avg=price&having.avg.price.between=1.5,2.5",
    [
      ["Beowulf", 1],
      ["Emma", 2],
    ],
  ],
  [COPIES, "groupBy=book.title&having.book.title.contains=WULF", [["Beowulf", 1]]],
  [COPIES, "having.count.gt=4", []],
])("%s?%s gives its groups in order", async (path, query, expected) => {
  expect(brief(await acme.list(path, query))).toEqual(expected);
});

test("a group of a reference has a short id, and an ancestor narrows what is counted", async () => {
  expect(await acme.list(`/estate/rooms/${ids.Attic}/copies/aggregate`, { groupBy: "bookId" })).toEqual([
    { group: { bookId: ids.Emma }, count: 1 },
  ]);
});

test.each([
  [
    "year",
    [
      ["2025-01-01", 1],
      ["2026-01-01", 2],
    ],
  ],
  [
    "month",
    [
      ["2025-12-01", 1],
      ["2026-01-01", 2],
    ],
  ],
  [
    "week",
    [
      ["2025-12-29", 2],
      ["2026-01-05", 1],
    ],
  ],
  [
    "day",
    [
      ["2025-12-31", 1],
      ["2026-01-04", 1],
      ["2026-01-05", 1],
    ],
  ],
])("a bucket of a %s is its first date in UTC", async (bucket, expected) => {
  const instants = ["2026-01-01T00:30:00+01:00", "2026-01-04T23:59:59Z", "2026-01-05T00:00:00Z", null];
  const initech = await libraryWith(instants.map((shelvedAt) => ({ shelvedAt })));
  expect(brief(await initech.list(COPIES, { groupBy: `shelvedAt.${bucket}` }))).toEqual([...expected, [null, 1]]);
});

test("a field called count can be grouped, and count still means the size of a group", async () => {
  const branches = [7, 7, 9].map((count) => ({ name: "North", count }));
  const initech = await newLibrary(stack, "initech");
  await initech.create("/estate/branches", branches);
  const groups = async (query) => brief(await initech.list("/estate/branches/aggregate", `groupBy=count&${query}`));
  expect(await groups("having.count.gt=1")).toEqual([[7, 2]]);
  expect(await groups("sort=-group.count")).toEqual([
    [9, 1],
    [7, 2],
  ]);
});

test("groups are paged, counted, and never cut in silence", async () => {
  const initech = await libraryWith(Array.from({ length: 120 }, (_, barcode) => ({ barcode })));
  const pages = await pagesOf(initech, COPIES, { groupBy: "barcode", sort: "count" });
  expect(pages.map((page) => page.length)).toEqual([50, 50, 20]);
  expect(pages.flat().map(({ group }) => Number(group.barcode))).toEqual([...Array(120).keys()]);

  const page = await initech.read(COPIES, {
    groupBy: "barcode",
    "having.barcode.lt": 9,
    offset: 3,
    limit: 1,
    count: true,
  });
  expect(page).toMatchObject({ data: [{ group: { barcode: "3" } }], total: 9 });
  expect(refusal(await initech.get(COPIES, { groupBy: "price", cursor: page.next }))).toEqual(invalidQuery("cursor"));
});

test.each([
  ["median=price", "median", /Allowed: .*sum, avg, min, max, countDistinct/],
  ["sum=weight", "sum", /Allowed: barcode, price, kilos/],
  ["avg=book.title", "avg", /whose type is text/],
  ["min=bookId", "min", /whose type is id/],
  ["groupBy=book.reviews.stars", "groupBy", /Allowed: .*editor\.\*/],
  ["groupBy=price.year", "groupBy", /Allowed: shelvedAt/],
  ["groupBy=shelvedAt.quarter", "groupBy", /Allowed: year, month, week, day/],
  ["having.sum.price.gt=1", "having.sum.price.gt", /Allowed: count/],
  ["having.count.gt=few", "having.count.gt", /whole number/],
  ["having.count.near=1", "having.count.near", /Allowed: eq/],
  ["sum=price&sort=price", "sort", /Allowed: count, sum\.price/],
  ["groupBy=price&limit=501", "limit", /500/],
  ["include=book", "include", /Unknown parameter/],
  [`groupBy=${Array.from({ length: 17 }, (_, at) => `f${at}`)}`, "groupBy", /at most 16/],
])("%s is refused, with what is allowed", async (query, path, message) => {
  const response = await acme.get(COPIES, query);
  expect(refusal(response)).toEqual(invalidQuery(path));
  expect(response.body.detail).toMatch(message);
});
