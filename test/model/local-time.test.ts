import { expect, test } from "vitest";
import { instantOf, skippedTimeMessage, wallTimeOf } from "../../src/console/form/zoned-time.ts";
import { instantsAt, localTimeAt, startOfDay } from "../../src/model/local-time.ts";

test.each([
  ["Europe/Oslo", "2026-07-01T12:00:00.123456", ["2026-07-01T10:00:00.123456Z"]],
  ["Europe/Oslo", "2026-10-25T02:30:00", ["2026-10-25T00:30:00Z", "2026-10-25T01:30:00Z"]],
  ["Europe/Oslo", "2026-03-29T02:30:00", []],
  ["Australia/Lord_Howe", "2026-04-05T01:45:00", ["2026-04-04T14:45:00Z", "2026-04-04T15:15:00Z"]],
  ["Pacific/Apia", "2011-12-30T12:00:00", []],
])("clocks in %s show %s at %j", (zone, local, instants) => {
  expect(instantsAt(local, zone)).toEqual(instants);
  expect(instants.map((instant) => localTimeAt(instant, zone))).toEqual(instants.map(() => local));
});

test("a day whose midnight is skipped starts at one", () => {
  expect(startOfDay("2025-03-09", "America/Havana")).toBe("2025-03-09T05:00:00Z");
});

test.each([
  ["2026-07-01 12:00", "2026-07-01T10:00:00.000Z"],
  ["2026-02-01 00:30:00.25", "2026-01-31T23:30:00.250Z"],
  ["2026-02-01 00:30:05.000001", "2026-01-31T23:30:05.000001Z"],
  ["2026-10-25 02:30", "2026-10-25T00:30:00.000Z"],
  ["2026-02-30 10:00", "2026-02-30 10:00"],
])("in Oslo, the console shows %s for %s, and reads it back", (shown, instant) => {
  expect([wallTimeOf(instant, "Europe/Oslo"), instantOf(shown, "Europe/Oslo")]).toEqual([shown, instant]);
});

test("the console says why it can't take a time that the clocks skip", () => {
  expect(skippedTimeMessage("2026-03-29 02:30", "Europe/Oslo")).toContain("the clocks go forward past it");
});
