import { beforeAll, describe, expect, test } from "vitest";
import { clientOf, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { NOT_FOUND, namesOf, refusal, type Tenant, UNKNOWN_ROUTE, unusedId, writingNothing } from "../outcomes.ts";

const stack = useStack();
let acme: Tenant;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const packed = (name, label) => ({ name, packages: [{ label }] });
  const [tea, coffee, empty] = await acme.create("/sales/orders", [
    { name: "Tea", items: [packed("Chai", "Tin"), packed("Assam", "Box")] },
    { name: "Coffee", items: [packed("Mocha", "Bag")] },
    { name: "Empty" },
  ]);
  const [chai, assam] = tea.items;
  const entities = { tea, coffee, empty, chai, assam, tin: chai.packages[0], unused: { id: unusedId("ord") } };
  ids = Object.fromEntries(Object.entries(entities).map(([name, { id }]) => [name, id]));
});

const at = (pattern) => `/sales${pattern.replace(/:(\w+)/g, (_, name) => ids[name])}`;

describe.each([
  ["as written", ""],
  ["with a trailing slash", "/"],
])("a path %s", (_case, end) => {
  test.each([
    ["/orders", ["Tea", "Coffee", "Empty"]],
    ["/items", ["Chai", "Assam", "Mocha"]],
    ["/orders/:tea/items", ["Chai", "Assam"]],
    ["/order/:tea/items", ["Chai", "Assam"]],
    ["/orders/:empty/items", []],
    ["/orders/:tea/items/:chai/packages", ["Tin"]],
    ["/order/:tea/item/:chai/packages", ["Tin"]],
    ["/items/:assam/packages", ["Box"]],
    ["/orders/:tea/packages", ["Tin", "Box"]],
  ])("%s lists %j", async (pattern, names) => {
    expect(namesOf(await acme.list(`${at(pattern)}${end}`))).toEqual(names);
  });

  test.each([
    ["/orders/:tea", "tea"],
    ["/order/:tea", "tea"],
    ["/item/:chai", "chai"],
    ["/orders/:tea/items/:chai", "chai"],
    ["/packages/:tin", "tin"],
    ["/orders/:tea/packages/:tin", "tin"],
    ["/items/:chai/package/:tin", "tin"],
    ["/order/:tea/items/:chai/package/:tin", "tin"],
  ])("%s is %s", async (pattern, name) => {
    expect((await acme.read(`${at(pattern)}${end}`)).id).toBe(ids[name]);
  });

  test.each([
    ["/order", "/orders/new"],
    ["/order/new", "/orders/new"],
    ["/order/:tea/item", "/orders/:tea/items/new"],
    ["/order/:tea/item/:chai/package", "/items/:chai/packages/new"],
  ])("%s is the same as %s", async (singular, plural) => {
    expect(await acme.read(`${at(singular)}${end}`)).toEqual(await acme.read(at(plural)));
  });
});

test.each(["toLowerCase", "toUpperCase"])("ids are read after %s, and come back in their one form", async (recase) => {
  const [tea, chai] = [ids.tea[recase](), ids.chai[recase]()];
  expect(await acme.read(`/sales/orders/${tea}/items/${chai}`)).toMatchObject({ id: ids.chai, parentId: ids.tea });
  expect(namesOf(await acme.list("/sales/items", { parentId: tea, "id.ne": chai }))).toEqual(["Assam"]);
});

test.each([
  ["an id that nothing has", "/orders/:unused"],
  ["an id of another kind", "/orders/:chai"],
  ["a number", "/orders/1"],
  ["an id that is too long", "/orders/:tea%30"],
  ["an id past the range of keys", "/orders/ord_ZZZZZZZZZZZZZ"],
  ["an id outside the alphabet", "/orders/ord_0UUUUUUUUUUUU"],
  ["broken percent-encoding", "/orders/%E0%A4%A", UNKNOWN_ROUTE],
  ["a NUL", "/orders/%00", UNKNOWN_ROUTE],
  ["the wrong parent", "/orders/:coffee/items/:chai"],
  ["the wrong parent under the right root", "/orders/:tea/items/:assam/packages/:tin"],
  ["the right parent under the wrong root", "/orders/:coffee/items/:chai/packages/:tin"],
  ["the wrong root, skipping a level", "/orders/:coffee/packages/:tin"],
  ["a parent beneath its child", "/items/:chai/orders/:tea", UNKNOWN_ROUTE],
])("%s is not found by any method", async (_case, pattern, expected = NOT_FOUND) => {
  await writingNothing(stack, acme, async () => {
    for (const [method, body] of [["GET"], ["PUT", bodyFor(pattern)], ["PATCH", {}], ["DELETE"]]) {
      expect(refusal(await acme.send(method, at(pattern), body)), method).toEqual(expected);
    }
  });
});

test.each([
  ["a missing parent", "/orders/:unused/items"],
  ["a malformed parent", "/orders/nonsense/items", UNKNOWN_ROUTE],
  ["a parent of another kind", "/orders/:chai/items"],
  ["a parent under the wrong root", "/orders/:coffee/items/:chai/packages"],
  ["a kind that is no descendant", "/orders/:tea/customers", UNKNOWN_ROUTE],
  ["an empty id", "/orders//items", UNKNOWN_ROUTE],
  ["a kind of another domain", "/clubs", UNKNOWN_ROUTE],
  ["a name that every object has", "/constructor", UNKNOWN_ROUTE],
])("a collection with %s is not found", async (_case, pattern, expected = NOT_FOUND) => {
  await writingNothing(stack, acme, async () => {
    expect(refusal(await acme.get(at(pattern)))).toEqual(expected);
    expect(refusal(await acme.get(`${at(pattern)}/new`))).toEqual(expected);
    expect(refusal(await acme.post(at(pattern), bodyFor(pattern)))).toEqual(expected);
  });
});

test.each(["/api/v9/sales/orders", "/api/v1/shop/orders", "/api/v1/sales", "/nowhere"])(
  "%s is no route",
  async (path) => {
    expect(refusal(await clientOf(stack.url, acme.key).get(path))).toEqual(UNKNOWN_ROUTE);
  },
);

function bodyFor(pattern) {
  return pattern.includes("packages") ? { label: "Changed" } : { name: "Changed" };
}
