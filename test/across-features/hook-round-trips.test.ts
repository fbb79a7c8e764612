import { beforeEach, describe, expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("crossroads");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  await acme.list("/all/crates");
});

/** As the Worker reports them: opening the WebSocket counts as one. */
async function roundTrips(sending) {
  const { status, text, headers } = await sending;
  expect(status, text).toBeLessThan(300);
  return Number(/(\d+) round trip/.exec(headers.get("server-timing"))[1]);
}

describe.each([1, 500])("with hooks that make no query, for %d rows", (rows) => {
  const many = (make) => Array.from({ length: rows }, (_, at) => make(at));
  const csv = ["code,size", ...many((at) => `${at},1`)].join("\n");

  test.each([{}, { key: true }])("each way of writing takes a few round trips (%j)", async ({ key }) => {
    const send = (method, path, body, headers) =>
      roundTrips(
        acme.send(method, `/all${path}`, body, { ...headers, ...(key && { "Idempotency-Key": crypto.randomUUID() }) }),
      );
    const tree = await send("POST", "/crates", { code: "tree", bottles: many(() => ({ size: 1 })) });
    const [{ id }] = await acme.list("/all/crates");
    expect({
      tree,
      array: await send(
        "POST",
        `/crates/${id}/bottles`,
        many(() => ({ size: 2 })),
      ),
      patch: await send("PATCH", `/crates/${id}`, { size: 1 }),
      increment: await send("POST", `/crates/${id}/increment`, { size: 1 }),
      patchByFilter: await send("PATCH", "/bottles?size=1", { size: 3 }),
      deleteByFilter: await send("DELETE", "/bottles?size=2"),
      cascade: await send("DELETE", `/crates/${id}`),
      restore: await send("POST", `/crates/${id}/restore`),
      purge: await send("DELETE", `/crates/${id}?purge=true`),
      import: await send("POST", "/crates/import", csv, { "content-type": "text/csv" }),
      upsert: await send(
        "POST",
        "/crates?upsert=code",
        many((at) => ({ code: String(2 * at + 1), size: 2 })),
      ),
      importByUpsert: await send("POST", "/crates/import?upsert=code", csv, { "content-type": "text/csv" }),
    }).toEqual({
      ...{ tree: 4, array: 4, patch: 4, increment: 4, patchByFilter: 4, deleteByFilter: 4 },
      ...{ cascade: 4, restore: 4, purge: 4, import: 5, upsert: 4 },
      // An import compares first. Of one row, the upsert above changed nothing.
      importByUpsert: rows === 1 ? 4 : 7,
    });
  });
});

test("an import by upsert, beneath a parent, under an access rule and with a key, takes six", async () => {
  const { id } = await acme.create("/all/crates", {});
  const porter = await newKey(stack, acme, ["all:write"], { group: id });
  await porter.list("/all/crates");
  const headers = { "content-type": "text/csv", "Idempotency-Key": "7f3a" };
  expect(await roundTrips(porter.post(`/all/crates/${id}/bottles/import?upsert=id`, "size\n1\n2", headers))).toBe(6);
});

test("each repository call in a hook adds one, and reading the answer again one more", async () => {
  const create = (lines) => roundTrips(acme.post("/all/invoices", { lines: Array(lines).fill({ amount: 1 }) }));
  // The invoice's number takes one call, and each line's total two.
  expect([await create(0), await create(1), await create(3)]).toEqual([4 + 1, 4 + 3 + 1, 4 + 7 + 1]);
});

test("the gateway counts the same, but for the opening of the WebSocket", async () => {
  const before = stack.gateway.roundTrips;
  expect(await roundTrips(acme.post("/all/crates", {}))).toBe(4);
  expect(stack.gateway.roundTrips - before).toBe(3);
});
