import { expect, test } from "vitest";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { imported, importFile } from "./files.ts";

const stack = useStack("specimens");
const SPECIMENS = "/lab/specimens";
const NEW_YORK = "America/New_York";

async function tenantIn(timeZone) {
  const acme = await newTenant(stack, "acme");
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { timeZone });
  return acme;
}

const fileOf = (cells) => ["instant", ...cells.map((cell) => `"${cell}"`)].join("\n");

async function instantsOf(acme, cells, query) {
  await imported(acme, SPECIMENS, fileOf(cells), query);
  return (await acme.list(SPECIMENS)).map(({ instant }) => instant);
}

test.each([
  [NEW_YORK, "2025-07-01 10:00 EDT", "2025-07-01T14:00:00.000Z"],
  [NEW_YORK, "1/13/2025 10:00 PM est", "2025-01-14T03:00:00.000Z"],
  [NEW_YORK, "2025-11-02 01:30 EDT", "2025-11-02T05:30:00.000Z"],
  [NEW_YORK, "2025-11-02 01:30 EST", "2025-11-02T06:30:00.000Z"],
  [NEW_YORK, "2025-07-01 10:00 GMT+2", "2025-07-01T08:00:00.000Z"],
  [NEW_YORK, "2025-07-01 10:00 UTC-03:30", "2025-07-01T13:30:00.000Z"],
  [NEW_YORK, "2025-07-01 10:00 GMT+530", "2025-07-01T04:30:00.000Z"],
  [NEW_YORK, "2025-07-01 10:00:00+02", "2025-07-01T08:00:00.000Z"],
  [NEW_YORK, "Tue Jul 01 2025 10:00:00 GMT+0200 (Central European Summer Time)", "2025-07-01T08:00:00.000Z"],
  [NEW_YORK, "2025-07-01 10:00:00.123456", "2025-07-01T14:00:00.123456Z"],
  [NEW_YORK, "1880-01-01 12:00", "1880-01-01T16:56:02.000Z"],
  ["Europe/Berlin", "01.07.2025 10:00 CEST", "2025-07-01T08:00:00.000Z", { dateOrder: "dmy" }],
  ["Europe/Berlin", "2025-01-01 10:00 MEZ", "2025-01-01T09:00:00.000Z"],
  ["Europe/London", "2025-07-01 10:00 BST", "2025-07-01T09:00:00.000Z"],
  ["Asia/Kolkata", "2025-07-01 10:00 IST", "2025-07-01T04:30:00.000Z"],
  ["Europe/Dublin", "2025-07-01 10:00 IST", "2025-07-01T09:00:00.000Z"],
  ["Australia/Sydney", "2025-07-01 10:00 AEST", "2025-07-01T00:00:00.000Z"],
  ["Asia/Tokyo", "2025-07-01 10:00 JST", "2025-07-01T01:00:00.000Z"],
  ["America/Havana", "2025-03-09", "2025-03-09T05:00:00.000Z"],
])("in %s, %s is %s", async (zone, cell, instant, query = {}) => {
  expect(await instantsOf(await tenantIn(zone), [cell], query)).toEqual([instant]);
});

test.each([
  ["2025-07-01 10:00 EST", /"EST" is not known/],
  ["2025-07-01 10:00 XYZ", /"XYZ" is not known/],
  ["2025-07-01 10:00 GMT+99", /ISO 8601/],
  ["2025-07-01 23:59:60", /ISO 8601/],
  ["2025-02-30 10:00", /ISO 8601/],
  ["2025-03-09 02:30", /never showed/],
])("in New York, %s is refused", async (cell, cause) => {
  const { status, body } = await importFile(await tenantIn(NEW_YORK), SPECIMENS, fileOf([cell]));
  expect([status, body.detail]).toEqual([422, expect.stringMatching(cause)]);
});

test("another zone's abbreviation is not guessed, and the error offers that zone", async () => {
  const { body } = await importFile(await tenantIn("UTC"), SPECIMENS, fileOf(["2025-07-01 10:00 EDT"]));
  expect(body.errors[0].choices).toEqual([{ parameters: { timeZone: NEW_YORK }, reading: "2025-07-01T14:00:00Z" }]);
});

test.each(["Mars/Olympus", "2025-07-01T10:00Z"])("%s is no time zone", async (timeZone) => {
  const { status } = await importFile(await tenantIn("UTC"), SPECIMENS, fileOf(["2025-07-01 10:00 EDT"]), { timeZone });
  expect(status).toBe(400);
});

/** The night when New York's clocks went back from 02:00 to 01:00. */
const night = (times) => times.split(" ").map((time) => `2025-11-02 ${time}`);
const inUtc = (times) => times.split(" ").map((time) => `2025-11-02T${time}:00.000Z`);

test.each([
  ["00:00 01:00 01:00 02:00", "04:00 05:00 06:00 07:00"],
  ["02:00 01:00 01:00 00:00", "07:00 06:00 05:00 04:00"],
  ["00:30 01:00 01:30 01:00 01:30", "04:30 05:00 05:30 06:00 06:30"],
  ["00:50 00:50 01:40 01:40 01:10 01:10", "04:50 04:50 05:40 05:40 06:10 06:10"],
])("when the clocks go back, the rows %s are %s in UTC", async (times, instants) => {
  expect(await instantsOf(await tenantIn(NEW_YORK), night(times))).toEqual(inUtc(instants));
});

test.each([
  ["a lone time", "00:00 01:00 02:00"],
  ["rows that never step back", "00:00 01:10 01:20 02:00"],
  ["rows in no order", "03:00 00:00 01:30 01:10 02:00"],
  ["rows that come in pairs", "00:00 00:00 01:00 01:00 02:00 02:00"],
  ["rows that step back twice", "00:00 01:30 01:20 01:10 02:00"],
])("a repeated time is not guessed from %s", async (_case, times) => {
  const { status, body } = await importFile(await tenantIn(NEW_YORK), SPECIMENS, fileOf(night(times)));
  expect([status, body.detail]).toEqual([422, expect.stringContaining("twice")]);
});

test("repeatedTime settles a time that the order of the rows doesn't", async () => {
  const acme = await tenantIn(NEW_YORK);
  expect((await importFile(acme, SPECIMENS, fileOf(night("01:30")))).body.errors).toMatchObject([
    {
      column: "instant",
      choices: [
        { parameters: { repeatedTime: "earlier" }, reading: "2025-11-02T05:30:00Z" },
        { parameters: { repeatedTime: "later" }, reading: "2025-11-02T06:30:00Z" },
      ],
    },
  ]);
  await instantsOf(acme, night("01:30"), { repeatedTime: "earlier" });
  expect(await instantsOf(acme, night("01:30"), { repeatedTime: "later" })).toEqual(inUtc("05:30 06:30"));
});
