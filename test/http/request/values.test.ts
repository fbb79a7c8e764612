import { beforeAll, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { invalidBody, refusal, type Tenant, writingNothing } from "../outcomes.ts";

const stack = useStack();
let acme: Tenant;
let collections: Record<string, [path: string, required: object]>;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const order = await acme.create("/sales/orders", { name: "Tea" });
  const club = await acme.create("/go/clubs", { name: "Kiin" });
  collections = {
    order: ["/sales/orders", { name: "Tea" }],
    item: [`/sales/orders/${order.id}/items`, { name: "Chai" }],
    product: ["/sales/products", { sku: "A", name: "Chai", price: "1" }],
    player: [`/go/clubs/${club.id}/players`, { name: "Shusaku", rank: "4d" }],
  };
});

/** The value is given as JSON text, since JavaScript would round some of them before they were sent. */
function post(kind, field, json) {
  const [path, required] = collections[kind];
  return acme.post(path, JSON.stringify({ ...required, [field]: "@" }).replace('"@"', json));
}

test.each([
  ["order", "freight", '"2.30"', "2.30"],
  ["order", "freight", "2.3", "2.30"],
  ["order", "freight", '"2.300"', "2.30"],
  ["order", "freight", '"-9999999999.99"', "-9999999999.99"],
  ["order", "number", "-2147483648", -2147483648],
  ["order", "orderedOn", '"2024-02-29"', "2024-02-29"],
  ["order", "orderedOn", '"0001-01-01"', "0001-01-01"],
  ["item", "quantity", "2147483647", 2147483647],
  ["player", "profile", '"null"', "null"],
  ["player", "profile", "false", false],
  ["player", "profile", '[0.1, 9007199254740991, {"": "\\""}]', [0.1, 9007199254740991, { "": '"' }]],
])("%s.%s takes %s and gives %j", async (kind, field, json, expected) => {
  const { body } = await post(kind, field, json);
  expect(body[field]).toEqual(expected);
  expect(await acme.read(`${collections[kind][0]}/${body.id}`)).toEqual(body);
});

test.each([
  ["item", "quantity", "3000000000"],
  ["item", "quantity", "1.5"],
  ["item", "quantity", '"2"'],
  ["item", "quantity", "1.00000000000000000001"],
  ["item", "discount", '"10.00"'],
  ["order", "orderedOn", '"2026-02-30"'],
  ["order", "orderedOn", '"2026-01-05T10:00:00Z"'],
  ["order", "orderedOn", '"0000-01-01"'],
  ["order", "freight", '"1.005"'],
  ["order", "freight", "1.005"],
  ["order", "freight", '"10000000000"'],
  ["order", "freight", '"NaN"'],
  ["order", "freight", '""'],
  ["order", "freight", "1e400"],
  ["order", "name", "null"],
  ["order", "name", '"a\\u0000b"'],
  ["order", "name", '"\\ud83d"'],
  ["product", "stock", "-1"],
  ["player", "rank", '"31k"'],
  ["player", "profile", "9.007199254740993e15"],
  ["player", "profile", '{"a": 1000000000000000001}'],
  ["player", "profile", '{"\\u0000": 1}'],
])("%s.%s refuses %s", async (kind, field, json) => {
  expect(refusal(await writingNothing(stack, acme, () => post(kind, field, json)))).toEqual(invalidBody(field));
});

test("a number too small for a double is not stored as zero", async () => {
  expect(refusal(await post("order", "freight", "1e-400"))).toEqual(invalidBody("freight"));
});

test.each(["", " padded ", "NULL", "O'Brien; -- $1", 'a "b" \\ {c,d}', "two\r\nlines\t", "Ünï 囲碁 🍵", "e\u0301"])(
  "the text %j is stored, changed and found as it is",
  async (text) => {
    const { id, name } = await acme.create("/sales/orders", { name: text });
    const { notes } = (await acme.patch(`/sales/orders/${id}`, { notes: text })).body;
    expect({ name, notes }).toEqual({ name: text, notes: text });
    const query = { name: text, "notes.in": `"${text.replaceAll('"', '""')}"`, fields: "id" };
    expect(await acme.list("/sales/orders", query)).toMatchObject([{ id }]);
  },
);
