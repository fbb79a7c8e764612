import { beforeEach, describe, expect, test } from "vitest";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";

const stack = useStack("office");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const NDJSON = { "content-type": "application/x-ndjson" };

describe.each([
  ["an array", (kind, by, rows) => acme.post(`/office/${kind}?upsert=${by}`, rows)],
  [
    "an import",
    (kind, by, rows) =>
      acme.post(`/office/${kind}/import?upsert=${by}`, rows.map((row) => JSON.stringify(row)).join("\n"), NDJSON),
  ],
  [
    "a batch",
    (kind, by, rows) =>
      acme.post("/batch", {
        operations: rows.map((body) => ({ method: "POST", path: `/office/${kind}?upsert=${by}`, body })),
      }),
  ],
])("upserting by %s", (_way, upsert) => {
  test("keeps what one entry's hook wrote to another's entity", async () => {
    await acme.create("/office/addresses", [{ code: "A", preferred: true }, { code: "B" }]);
    const { status } = await upsert("addresses", "code", [
      { code: "A", street: "High Street" },
      { code: "B", preferred: true },
    ]);
    expect(status).toBe(200);
    expect(await acme.list("/office/addresses")).toMatchObject([
      { code: "A", street: "High Street", preferred: false },
      { code: "B", street: null, preferred: true },
    ]);
  });

  test("derives a field from what that hook wrote", async () => {
    await acme.create("/office/addresses", [
      { code: "A", preferred: true },
      { code: "B", street: "Mill Lane" },
    ]);
    await upsert("addresses", "code", [
      { code: "B", preferred: true },
      { code: "A", street: "High Street" },
    ]);
    expect(await acme.list("/office/addresses")).toMatchObject([{ label: "High Street" }, { label: "Mill Lane!" }]);
  });

  test.each([
    ["zone", "US"],
    ["rate", "1.50"],
  ])("finds a %s that is stored in another spelling", async (key, value) => {
    const { id } = await acme.create("/office/tariffs", { zone: "US", rate: "1.5" });
    expect((await upsert("tariffs", key, [{ [key]: value, name: "Air" }])).status).toBe(200);
    expect(await acme.list("/office/tariffs")).toMatchObject([{ id, name: "Air" }]);
  });

  test("refuses a read-only key, which would match nothing", async () => {
    const { status, body } = await upsert("bills", "number", [{ number: 1, name: "Rent" }]);
    expect([status, body.errors]).toEqual([400, [{ path: "upsert", message: expect.stringContaining("read-only") }]]);
    expect(await acme.list("/office/bills")).toEqual([]);
  });
});

test("an import finds a reference by a value that is stored in another spelling", async () => {
  const { id } = await acme.create("/office/tariffs", { zone: "US", rate: "100" });
  await acme.post("/office/parcels/import", '{"tariff.zone": "US"}\n{"tariff.rate": "100.0"}', NDJSON);
  expect(await acme.list("/office/parcels")).toMatchObject([{ tariffId: id }, { tariffId: id }]);
});
