import pg from "pg";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { keyOf } from "../../http/outcomes.ts";
import { useStack } from "../../support/stack.ts";
import { newMeeting, newPlanner, orderOf } from "./agenda.ts";

const stack = useStack("agenda");
let acme, meeting, query, parent;

/** Runs SQL as the Worker's role, in the tenant. */
async function connect() {
  const client = new pg.Client(stack.workerUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`set kindred.tenant = '${keyOf(acme.id)}'`);
  return (text) => client.query(text);
}
const insert = (id, title) => `insert into topics (parent_id, id, title) values (${parent}, ${id}, '${title}')`;

beforeEach(async () => {
  acme = await newPlanner(stack);
  meeting = await newMeeting(acme);
  [query, parent] = [await connect(), keyOf(meeting.id)];
});

test.each([
  ["update topics set position = 5 - position", "DCBA"],
  ["update topics set position = position * 10", "ABCD"],
  ["update topics set position = 2 where title in ('A', 'D')", "BADC"],
  ["delete from topics where title in ('A', 'C')", "BD"],
  ["update topics set deleted_at = now() where title < 'C'", "CD"],
  [
    "with gone as (delete from topics where title = 'B') insert into topics (parent_id, id, title) values (%, 1, 'E')",
    "ACDE",
  ],
  [
    "insert into topics (parent_id, id, title, position) values (%, 1, 'E', 3), (%, 2, 'F', 1), (%, 3, 'G', 50)",
    "FAEBCDG",
  ],
  ["insert into topics (parent_id, id, title) values (%, 1, 'A'), (%, 2, 'E') on conflict do nothing", "ABCDE"],
])("%s leaves %s", async (statement, order) => {
  await query(statement.replaceAll("%", parent));
  expect(await orderOf(acme, meeting)).toBe(order);
});

test("a position below 1 is refused, and a member that changes parents leaves no gap", async () => {
  await expect(query("update topics set position = 0")).rejects.toThrow("at least 1");
  const other = await newMeeting(acme, "XY");
  await query(`update topics set parent_id = ${keyOf(other.id)} where title = 'B'`);
  expect([await orderOf(acme, meeting), await orderOf(acme, other)]).toEqual(["ACD", "XBY"]);
});

test("racing writers that take no lock leave the positions whole", async () => {
  const writers = await Promise.all([1, 2, 3, 4].map(connect));
  // SQL that locks no root can deadlock, and is then sent again.
  const persisting = (write, text) =>
    write(text).catch((error) => (error.code === "40P01" ? persisting(write, text) : Promise.reject(error)));
  await Promise.all(
    writers.map(async (write, writer) => {
      for (let id = 10 * writer + 1; id < 10 * writer + 6; id++) {
        await persisting(write, insert(id, String.fromCodePoint(0x3b0 + id)));
        await persisting(write, `update topics set position = ${1 + (id % 3)} where id = ${id}`);
      }
    }),
  );
  expect(await orderOf(acme, meeting)).toHaveLength(24);
}, 60_000);

test("a writer whose snapshot lacks the last member fails to serialize", async () => {
  await query("begin isolation level repeatable read; select from topics");
  await acme.create(`${meeting.path}/topics`, { title: "E" });
  await expect(query(insert(1, "F"))).rejects.toMatchObject({ code: "40001" });
});

test("appending reads as few rows of a long list as of a short one, and many rows are not quadratic", async () => {
  const rowsRead = async (statement) => {
    const counted =
      "select seq_tup_read + idx_tup_fetch as rows from pg_stat_xact_user_tables where relname = 'topics'";
    const [, before, , after] = await query(`begin; ${counted}; ${statement}; ${counted}; commit`);
    return after.rows[0].rows - before.rows[0].rows;
  };
  const many = (from, position) =>
    `insert into topics (parent_id, id, title, position) select ${parent}, n, n, ${position} from generate_series(${from}, ${from + 999}) n`;
  const short = await rowsRead(insert(1, "E"));
  expect(await rowsRead(many(1000, "0"))).toBeLessThan(5_000);
  expect(await rowsRead(many(2000, "3000 - n"))).toBeLessThan(10_000);
  await rowsRead(insert(2, "F"));
  expect(await rowsRead(insert(3, "G"))).toBeLessThanOrEqual(short);
  expect(await rowsRead("update topics set position = 1 where id = 3")).toBeLessThan(10_000);
});
