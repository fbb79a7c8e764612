import { expect, test } from "vitest";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();
const memo = (columns, options = "") => `
  export const memo = entity("memo", { prefix: "mem", columns: { ${columns} }, ${options} });
  export const api = createApi({ domains: { notes: [memo] }, timeZone: "Pacific/Auckland" });`;
const INSTANT = "timestamp({ withTimezone: true })";
const timeZone = "Pacific/Auckland";
const DAYS = ["2026-03-01", "2026-07-01"];
const NEW_YORK = ["2026-03-01T05:00:00.000Z", "2026-07-01T04:00:00.000Z"];
const AUCKLAND = ["2026-02-28T11:00:00.000Z", "2026-06-30T12:00:00.000Z"];

/** The first tenant is in New York, and the second has no zone. Each has a memo that held one value, and then another. */
async function withMemos(type, ...values) {
  const app = await project();
  await app.declare(memo(`due: ${type}`));
  await app.query(
    "insert into kindred.tenants (id, name, time_zone) values (1, 'acme', 'America/New_York'), (2, 'globex', null)",
  );
  const repoOf = async (key) => (await storeOf(stack, app, key)).repo("memo");
  for (const [at, [first, second]] of values.entries()) {
    const memos = await repoOf(String(at + 1));
    await memos.update((await memos.create({ due: first })).id, { due: second });
  }
  /** What history says, and then the row. */
  const shown = async (key, name = "due") => {
    const memos = await repoOf(key);
    const [row] = (await memos.findMany()).data;
    return [...(await memos.history(row.id)).data.map(({ changes }) => changes[name]?.to), row[name]];
  };
  return { app, shown };
}
const withRow = (values) => [...values, values[1]];

test.each([
  ["date()", INSTANT],
  ["date()", "timestamp()"],
  ["text()", "timestamp()"],
])("from %s to %s, a day starts at local midnight, in rows and history", async (from, to) => {
  const { app, shown } = await withMemos(from, DAYS, DAYS);
  await app.declare(memo(`due: ${to}`), { timeZone });
  expect([await shown("1"), await shown("2")]).toEqual([withRow(NEW_YORK), withRow(AUCKLAND)]);
});

test.each([INSTANT, "timestamp()"])("from %s to a date, local midnight is its day", async (from) => {
  const { app, shown } = await withMemos(from, NEW_YORK, AUCKLAND);
  await app.declare(memo("due: date()"), { timeZone });
  expect([await shown("1"), await shown("2")]).toEqual([withRow(DAYS), withRow(DAYS)]);
});

test("a time of day is cut only by --convert, whose SQL gives the local day too", async () => {
  const { app, shown } = await withMemos("timestamp()", ["2026-03-02T03:00:00.000Z", "2026-07-02T00:00:00.000Z"]);
  await expect(app.declare(memo("due: date()"), { timeZone, name: "days" })).rejects.toThrow("--convert");
  await app.declare(memo("due: date()"), { timeZone, replace: "0001_days", convert: ["memos.due=due::date"] });
  expect(await shown("1")).toEqual(withRow(DAYS));
});

test("a list of days is converted likewise, and a text with an offset keeps its instant", async () => {
  const lists = await withMemos("date().array()", [[], DAYS]);
  await lists.app.declare(memo(`due: ${INSTANT}.array()`), { timeZone });
  expect(await lists.shown("1")).toEqual(withRow([[], NEW_YORK]));
  const texts = await withMemos("text()", AUCKLAND);
  await texts.app.declare(memo("due: timestamp()"), { timeZone });
  expect(await texts.shown("1")).toEqual(withRow(AUCKLAND));
});

test("an instant that is filled from a day is its local midnight", async () => {
  const { app, shown } = await withMemos("date()", DAYS, DAYS);
  await app.declare(memo(`due: date(), dueAt: ${INSTANT}`), { timeZone, fill: ["memos.dueAt=due"] });
  expect([(await shown("1", "dueAt")).at(-1), (await shown("2", "dueAt")).at(-1)]).toEqual([NEW_YORK[1], AUCKLAND[1]]);
});

const NUMBERED = memo("due: date(), number: integer(), year: integer()", 'sequences: { number: { year: "year" } }');

test("a new sequence gives stored rows their local year", async () => {
  const { app } = await withMemos("date()");
  await app.query(`
    insert into memos (tenant_id, id, created_at) values (1, 1, '2026-01-01T02:00Z'), (2, 2, '2025-12-31T12:00Z')`);
  await app.declare(NUMBERED, { timeZone });
  expect(await app.query("select year from memos order by id")).toEqual([{ year: 2025 }, { year: 2026 }]);
});

test("generate asks for the application's zone where it matters, and takes no unknown one", async () => {
  const app = await project();
  await app.generate(memo("due: date()"), { timeZone: undefined });
  for (const source of [memo(`due: ${INSTANT}`), NUMBERED])
    await expect(app.generate(source, { timeZone: undefined })).rejects.toThrow("add --time-zone");
  await expect(app.generate(NUMBERED, { timeZone: "Mars/Olympus" })).rejects.toThrow("--time-zone:");
});
