import * as fc from "fast-check";
import { expect, test } from "vitest";
import { SAMPLES } from "../model/samples.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { CSV, csvRows, imported, importFile, NDJSON, ndjson, ndjsonRows, withoutStamps } from "../transfer/files.ts";

const stack = useStack("specimens");
const SPECIMENS = "/lab/specimens";

const AWKWARD = [
  ..."'\"=+-@,;|\t\r\n \\[{\u00a0\u2028\u3000\ufeff\ufffd＝é😀a0",
  "\r\n",
  '""',
  "null",
  "sep=",
  "id,text",
  ...["#N/A", "1-Mar", "Ã©", "007", "Total", "_x0041_", "\ufffe", "\u0001"],
];
const text = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 6 });
const decimal = (scale) =>
  fc.integer({ min: -99_999, max: 99_999 }).map((units) => (units / 10 ** scale).toFixed(scale));
const instant = fc
  .date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true })
  .map((date) => date.toJSON());

const VALUES = {
  text,
  textEnum: fc.constantFrom("it's", "rose, pale"),
  json: fc.oneof(text, fc.integer(), fc.boolean(), fc.array(text), fc.record({ a: text })),
  boolean: fc.boolean(),
  integer: fc.integer(),
  bigint: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String),
  decimal: decimal(2),
  numeric: decimal(3),
  double: fc.oneof(decimal(3).map(Number), fc.constantFrom(1e21, -1.5e-9, 0.1 + 0.2)),
  date: instant.map((value) => value.slice(0, 10)),
  time: instant.map((value) => value.slice(11, 23)),
  instant,
};

/** Every column, and its list: the edge values of its type, and random ones. */
const COLUMNS = Object.entries(SAMPLES).flatMap(([name, { ascending }]) => {
  const value = fc.oneof(fc.constantFrom(...ascending), ...(VALUES[name] ? [VALUES[name]] : []));
  return [
    [name, fc.option(value)],
    [`${name}List`, fc.option(fc.array(value, { maxLength: 3 }))],
  ];
});
const specimen = fc.record(Object.fromEntries(COLUMNS));

const FORMATS = { csv: CSV, ndjson: NDJSON, xlsx: { "content-type": "application/octet-stream" } };
const specimensOf = (tenant) => tenant.list(SPECIMENS, { limit: 500 });

async function download({ key }, query) {
  const response = await fetch(`${stack.url}/api/v1${SPECIMENS}/export?${new URLSearchParams(query)}`, {
    headers: { authorization: `Bearer ${key}` },
  });
  expect(response.status).toBe(200);
  return new Uint8Array(await response.arrayBuffer());
}

test.each(Object.entries(FORMATS))(
  "an export as %s is equal in an empty tenant, and writes nothing in its own",
  (format, type) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(specimen, { minLength: 1, maxLength: 60, size: "max" }),
        fc.constantFrom({}, { timeZone: "America/New_York" }),
        async (rows, zone) => {
          const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
          const stored = await acme.create(SPECIMENS, rows);
          const file = await download(acme, { format, ...zone });

          await imported(globex, SPECIMENS, file, zone, type);
          expect((await specimensOf(globex)).map(withoutStamps)).toEqual(stored.map(withoutStamps));

          const counts = await imported(acme, SPECIMENS, file, { upsert: "id", ...zone }, type);
          expect(counts).toMatchObject({ created: 0, updated: 0, unchanged: rows.length });
          expect(await specimensOf(acme)).toEqual(stored);

          const cells = format === "csv" ? csvRows(new TextDecoder().decode(file)).flatMap(Object.values) : [];
          expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell) && !Number.isFinite(Number(cell)))).toEqual([]);
        },
      ),
      { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.SEQUENCES ?? 10), endOnFailure: true },
    ),
);

/** So few values that two people often choose the same. */
const FEW = {
  text: [null, "a", "A"],
  integer: [null, 1, 2],
  decimal: [null, "1.00", "2.50"],
  textList: [null, [], ["a"]],
};
const CELLS = Object.fromEntries(Object.entries(FEW).map(([name, values]) => [name, fc.constantFrom(...values)]));
const someCells = fc.record(CELLS, { requiredKeys: [] });
const story = fc.record({
  exported: fc.record(CELLS),
  colleagues: fc.array(someCells, { maxLength: 2 }),
  edits: someCells,
});
const differs = (a, b) => JSON.stringify(a) !== JSON.stringify(b);

test("an edited export changes just its edited cells, or is refused for just its conflicts", async () => {
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(story, { minLength: 1, maxLength: 3 }), async (stories) => {
      const acme = await newTenant(stack, "acme");
      const created = await acme.create(
        SPECIMENS,
        stories.map(({ exported }) => exported),
      );
      const file = ndjsonRows(new TextDecoder().decode(await download(acme, { format: "ndjson" })));
      for (const [at, { colleagues }] of stories.entries())
        for (const changes of colleagues) await acme.patch(`${SPECIMENS}/${created[at].id}`, changes);
      const before = await specimensOf(acme);
      const writes = stories.map(({ exported, edits }, at) =>
        Object.entries(edits).filter(
          ([name, value]) => differs(value, exported[name]) && differs(value, before[at][name]),
        ),
      );
      const conflicts = writes.flatMap((cells, at) =>
        cells.flatMap(([name]) => (differs(before[at][name], stories[at].exported[name]) ? `${at}.${name}` : [])),
      );

      const edited = ndjson(...file.map((row, at) => ({ ...row, ...stories[at].edits })));
      const { status, body } = await importFile(acme, SPECIMENS, edited, { upsert: "id" }, NDJSON);
      statuses.add(status);
      expect((body.errors ?? []).map(({ path }) => path).sort()).toEqual(conflicts.sort());
      const expected = before.map((row, at) =>
        conflicts.length > 0 || writes[at].length === 0
          ? row
          : { ...row, ...Object.fromEntries(writes[at]), version: row.version + 1, updatedAt: expect.any(String) },
      );
      expect(await specimensOf(acme)).toEqual(expected);
    }),
    { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.SEQUENCES ?? 40), endOnFailure: true },
  );
  expect([...statuses].sort()).toEqual([200, 409]);
});
