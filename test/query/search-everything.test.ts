import { beforeAll, expect, test } from "vitest";
import { invalidQuery, namesOf, refusal, type Tenant } from "../http/outcomes.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();

let acme: Tenant;
let ids: Record<"vins" | "cheese", string>;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const vins = await acme.create("/sales/customers", { code: "VINET", name: "Vins de la Côte" });
  const [cheese] = await acme.create("/sales/orders", [
    { number: 10248, name: "Cheese", customerId: vins.id, items: [{ name: "Côte de Blaye" }] },
    { number: 10249, name: "Tofu", notes: "Replaces 10248." },
  ]);
  ids = { vins: vins.id, cheese: cheese.id };
  await (await newTenant(stack, "globex")).create("/sales/orders", { number: 10248, name: "Côte" });
});

const titles = async (query: object, caller = acme) =>
  (await caller.read("/me/search", query)).data.map(({ title }) => title).sort();

test("words find entities of every kind, whatever their accents, and whether or not the kind declares a search", async () => {
  expect(await titles({ q: "cote" })).toEqual(["Côte de Blaye", "Vins de la Côte (VINET)"]);
  expect(await titles({ q: "cote", kinds: "item" })).toEqual(["Côte de Blaye"]);
  for (const option of ["search", "lookup"])
    expect(namesOf(await acme.list("/sales/items", { [option]: "Cote de Blaye" }))).toEqual(["Côte de Blaye"]);
});

test("a number, a code or an id is an exact hit, and comes first", async () => {
  expect((await acme.read("/me/search", { q: "10248" })).data).toMatchObject([
    { kind: "sales.order", id: ids.cheese, title: "Cheese (10248)", exact: true },
    { title: "Tofu (10249)", exact: false },
  ]);
  for (const q of ["vinet", ids.vins])
    expect((await acme.read("/me/search", { q })).data).toMatchObject([{ id: ids.vins, exact: true }]);
  expect(await titles({ q: "99999999999999999999" })).toEqual([]);
});

test("a list's lookup finds by keys and by words, and by the id of what an entity refers to", async () => {
  expect(namesOf(await acme.list("/sales/orders", { lookup: "10248" }))).toEqual(["Cheese", "Tofu"]);
  expect(namesOf(await acme.list("/sales/orders", { lookup: ids.vins }))).toEqual(["Cheese"]);
  expect((await acme.delete("/sales/orders?lookup=%20&version.gte=1")).status).toBe(400);
});

test("with no text a kind is listed by title, and a kind with more hits is named", async () => {
  expect(await acme.read("/me/search", { kinds: "sales.order", limit: 1 })).toMatchObject({
    data: [{ title: "Cheese (10248)" }],
    truncated: ["sales.order"],
  });
});

test("a kind that the caller may not read is left out, and is refused if it is named", async () => {
  const narrow = await newKey(stack, acme, ["sales.customers:read"]);
  expect(await titles({ q: "cote" }, narrow)).toEqual(["Vins de la Côte (VINET)"]);
  expect(await titles({ q: ids.cheese }, narrow)).toEqual([]);
  expect((await narrow.get("/me/search", { q: "cote", kinds: "item" })).status).toBe(403);
});

test("bad parameters are refused by name", async () => {
  expect(refusal(await acme.get("/me/search", { kinds: "nothing" }))).toEqual(invalidQuery("kinds"));
  const q = Array.from({ length: 17 }, (_, at) => `w${at}`).join(" ");
  expect(refusal(await acme.get("/me/search", { q }))).toEqual(invalidQuery("q"));
});

test("every kind is searched in one round trip", async () => {
  const { headers } = await acme.get("/me/search", { q: "10248" });
  expect(headers.get("server-timing")).toMatch(/\b1 round trip/);
});
