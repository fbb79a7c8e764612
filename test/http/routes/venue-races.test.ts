import { expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { diceOf } from "../../property/generate/dice.ts";
import { atOnce } from "../../repository/write/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { deadlocksOf, slowDown } from "../../support/races.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const [WRITERS, WRITES] = [16, 30];

const confirmed = (alias) => `${alias}.live and ${alias}.status = 'confirmed'`;
const PAIRS = `bookings a join bookings b on a.tenant_id = b.tenant_id and a.id < b.id and ${confirmed("a")} and ${confirmed("b")}`;

/** Each query finds the rows that break an invariant. */
const OFFENDERS = {
  rollups: `rooms r where (booking_count, booked_minutes) <> (
    select count(*), coalesce(sum(minutes), 0) from bookings b where b.room_id = r.id and ${confirmed("b")})`,
  limit: "rooms where booked_minutes > max_minutes",
  overlap: `${PAIRS} where a.room_id = b.room_id and a.starts_at < b.ends_at and b.starts_at < a.ends_at`,
  doorCode: `${PAIRS} where a.door_code = b.door_code`,
  order: `(select position, row_number() over (partition by parent_id order by position) as place from topics where live) t
    where position <> place`,
  topicCount: "bookings b where live and topic_count <> (select count(*) from topics where parent_id = b.id and live)",
  circle: `(with recursive up as (
      select id, part_of_id from areas union select up.id, a.part_of_id from up join areas a on a.id = up.part_of_id)
    select * from up) t where id = part_of_id`,
  single: "kindred.tenants t where (select count(*) from settings where tenant_id = t.id and live) <> 1",
};

const slotAt = (hour, hours) => {
  const [startsAt, endsAt] = [hour, hour + hours].map((at) => new Date(Date.UTC(2030, 0, 1, at)).toISOString());
  return { startsAt, endsAt };
};

test("16 racing writers leave every rule of the venue intact, with no deadlock and no 5xx", async () => {
  const acme = await newTenant(stack, "acme");
  const idsOf = async (path, length, make) =>
    (
      await acme.create(
        `/venue/${path}`,
        Array.from({ length }, (_, at) => make(at)),
      )
    ).map(({ id }) => id);
  const areas = await idsOf("areas", 4, (at) => ({ name: `Area ${at}` }));
  const rooms = await idsOf("rooms", 3, (at) => ({ name: `Room ${at}`, maxMinutes: 300 }));
  const meeting = (at) => ({ title: "Review", roomId: rooms[at % 3], ...slotAt(at % 8, 2), doorCode: `${at % 9}` });
  const bookings = await idsOf("bookings", 24, (at) => ({ ...meeting(at), topics: [{ title: "A" }, { title: "B" }] }));
  const topics = (await acme.list("/venue/topics", { limit: 100 })).map(({ id }) => id);
  await slowDown(stack, "areas", "rooms", "bookings", "topics");

  const writesOf = ({ pick, between }) => [
    ["POST", `/bookings/${pick(bookings)}/confirm`],
    ["POST", "/bookings", { ...meeting(between(0, 99)), status: "confirmed" }],
    ["PATCH", `/bookings/${pick(bookings)}`, { roomId: pick(rooms), ...slotAt(between(0, 9), between(1, 3)) }],
    ["DELETE", `/bookings/${pick(bookings)}`],
    ["POST", `/bookings/${pick(bookings)}/restore`],
    ["POST", `/bookings/${pick(bookings)}/topics`, { title: "C", position: between(1, 3) }],
    ["PATCH", `/topics/${pick(topics)}`, { position: between(1, 3) }],
    ["DELETE", `/topics/${pick(topics)}`],
    ["PATCH", `/areas/${pick(areas)}`, { partOfId: pick([null, ...areas]) }],
    ["PATCH", `/rooms/${pick(rooms)}`, { maxMinutes: pick([120, 300]), areaId: pick(areas) }],
    ["PATCH", "/setting", { currency: pick(["EUR", "NOK"]) }],
  ];
  const outcomes = new Set();
  await atOnce(WRITERS, async (writer) => {
    const dice = await diceOf(writer + 1);
    for (let turn = 0; turn < WRITES; turn++) {
      const operations = Array.from({ length: dice.pick([1, 1, 3]) }, () => {
        const [method, path, body] = dice.pick(writesOf(dice));
        return { method, path: `/venue${path}`, body };
      });
      const [{ method, path, body }] = operations;
      const answer = await (operations.length > 1
        ? acme.post("/batch", { operations })
        : acme.send(method, path, body));
      expect(answer.status, answer.text).toBeLessThan(500);
      outcomes.add(answer.body?.code ?? "written");
    }
  });

  expect([...outcomes]).toEqual(
    expect.arrayContaining(["written", "overlap", "duplicate", "out_of_bounds", "invalid_body"]),
  );
  const broken = Object.entries(OFFENDERS).map(([name, from]) => `select '${name}' as name from ${from}`);
  expect(await queryOnce(stack.ownerUrl, broken.join(" union "))).toEqual([]);
  expect(await deadlocksOf(stack)).toBe(0);
});
