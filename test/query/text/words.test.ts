import { beforeAll, expect, test } from "vitest";
import { invalidQuery, pagesOf, refusal } from "../../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { csvRows, exported } from "../../transfer/files.ts";

const stack = useStack("contacts");
const PEOPLE = [
  { firstName: "Luís", lastName: "Gonçalves", notes: "Drinks green\ntea" },
  { firstName: "Bjørn", lastName: "Æbeltoft", notes: "tea, but not green" },
  { firstName: "Łukasz", lastName: "Straße", notes: "100% sure, a_b c\\d" },
  { firstName: "Zoe\u0308", lastName: "O’Brien", notes: "ﬁnal ＡＢＣ" },
  { firstName: "Οδυσσέας", lastName: "Işık", notes: "東京都 МОСКВА" },
];
const lastNames = (rows) => rows.map(({ lastName }) => lastName);
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  await acme.create("/crm/contacts", PEOPLE);
  await (await newTenant(stack, "globex")).create("/crm/contacts", PEOPLE);
});

test.each([
  ["words in any order, across fields", "goncalves luis", ["Gonçalves"]],
  ["in any case, among spaces", "  LUÍS \t gonç ", ["Gonçalves"]],
  ["with punctuation around them", "Gonçalves, Luís?", ["Gonçalves"]],
  ["only where every word is", "luis strasse", []],
  ["ø and æ", "bjorn aebeltoft", ["Æbeltoft"]],
  ["ł and ß", "lukasz strasse", ["Straße"]],
  ["ß by itself", "STRAẞE", ["Straße"]],
  ["a decomposed accent by a composed one", "Zoë", ["O’Brien"]],
  ["a composed accent by a decomposed one", "Lui\u0301s", ["Gonçalves"]],
  ["a curled apostrophe", "o'brien", ["O’Brien"]],
  ["ligatures and wide letters", "final abc", ["O’Brien"]],
  ["Greek and Turkish", "ΟΔΥΣΣΕΑΣ isik", ["Işık"]],
  ["other scripts", "京 москва", ["Işık"]],
  ["short words, which no index serves", "zo ab", ["O’Brien"]],
  ["separate words", "green tea", ["Gonçalves", "Æbeltoft"]],
  ["a phrase, across a line break", '"green tea"', ["Gonçalves"]],
  ["a phrase in curled quotes", "“not green” bjorn", ["Æbeltoft"]],
  ["past a quote that is left open", '"drinks tea', ["Gonçalves"]],
  ["no phrase across fields", '"luis goncalves"', []],
  ["wildcards as text", "100% a_b c\\d", ["Straße"]],
  ["nothing by a wildcard", "lu_s", []],
  ["nothing by a wide wildcard", "gon％ves", []],
  ["nothing by SQL", "tea') or true --", []],
  ["everything, if blank", ' "" ', lastNames(PEOPLE)],
])("search finds %s", async (_case, search, names) => {
  expect(lastNames(await acme.list("/crm/contacts", { search }))).toEqual(names);
});

test("q stays one literal text, in which accents count", async () => {
  const found = async (q) => lastNames(await acme.list("/crm/contacts", { q }));
  expect([await found("GONÇ"), await found("gonc"), await found("but green")]).toEqual([["Gonçalves"], [], []]);
});

test("search serves every route that q does", async () => {
  const initech = await newTenant(stack, "initech");
  await initech.create("/crm/contacts", PEOPLE);
  const search = "green tea";
  expect(await initech.list("/crm/contacts/aggregate", { search })).toEqual([{ group: {}, count: 2 }]);
  expect(lastNames(await initech.list("/crm/contacts/search", { search, firstName: "Bjørn" }))).toEqual(["Æbeltoft"]);
  expect((await initech.post("/crm/contacts/search", { search })).body.data).toHaveLength(2);
  expect(csvRows((await exported(initech, "/crm/contacts", { search })).replace("\ufeff", ""))).toHaveLength(2);
  for (const blank of ["", "%20", "%CC%81", "%22%22"])
    expect((await initech.delete(`/crm/contacts?search=${blank}`)).status, blank).toBe(400);
  expect((await initech.delete("/crm/contacts?search=tea+drinks")).body).toEqual({ count: 1 });
  expect(lastNames(await initech.list("/crm/contacts", { search, deleted: "only" }))).toEqual(["Gonçalves"]);
});

test("neither search nor relevance looks in a field that the role or the version withholds", async () => {
  const intern = await newKey(stack, acme, undefined, { role: "intern" });
  for (const caller of [intern, clientOf(`${stack.url}/api/v2`, acme.key)]) {
    expect(await caller.list("/crm/contacts", { search: "green" })).toEqual([]);
    const { next } = await caller.read("/crm/contacts", { search: "s", sort: "relevance", limit: 1 });
    const [[score]] = [JSON.parse(Buffer.from(next.split(".")[0], "base64url").toString())];
    expect(Math.floor(-score / 1000)).toBe(2098);
  }
});

test("relevance puts whole words first, then starts of words, then earlier fields, then shorter texts", async () => {
  const ranked = [
    { firstName: "Ann" },
    { firstName: "Ann Marie" },
    { lastName: "Ann" },
    { notes: "Ask for Ánn." },
    { firstName: "Annette" },
    { firstName: "Joanna" },
  ];
  const initech = await newTenant(stack, "initech");
  const ids = (await initech.create("/crm/contacts", ranked.toReversed())).map(({ id }) => id);
  for (const caller of [initech, clientOf(`${stack.url}/overridden/api/v2`, initech.key)]) {
    const pages = await pagesOf(caller, "/crm/contacts", { search: "ann", sort: "relevance", limit: 2 });
    const expected = ids.toReversed().filter((_, at) => caller === initech || !ranked[at].notes);
    expect(pages.flat().map(({ id }) => id)).toEqual(expected);
  }
  const idsOf = async (query) => (await initech.list("/crm/contacts", query)).map(({ id }) => id);
  expect(await idsOf({ q: "ann", sort: "relevance", limit: 1 })).toEqual(ids.slice(-1));
  expect(await idsOf({ search: "ann", sort: "-relevance" })).toEqual(ids);
  expect(await idsOf({ search: "", sort: "relevance" })).toEqual(ids);
});

test("words that stand together rank above the same words apart", async () => {
  expect(lastNames(await acme.list("/crm/contacts", { search: "green tea", sort: "relevance" }))[0]).toBe("Gonçalves");
  expect(lastNames(await acme.list("/crm/contacts", { search: "not green", sort: "relevance" }))).toEqual(["Æbeltoft"]);
});

test("search is refused with a NUL and past its limit", async () => {
  const many = Array.from({ length: 17 }, (_, at) => `w${at}`).join(" ");
  for (const [path, search] of [
    ["contacts", "te\0a"],
    ["contacts", many],
  ])
    expect(refusal(await acme.get(`/crm/${path}`, { search }))).toEqual(invalidQuery("search"));
});

test("a kind that declares no search is searched and ranked by its texts", async () => {
  await acme.create("/crm/firms", [{ code: "Steam Works" }, { code: "Tea House" }, { code: "Bakery" }]);
  const found = await acme.list("/crm/firms", { search: "tea", sort: "relevance" });
  expect(found.map(({ code }) => code)).toEqual(["Tea House", "Steam Works"]);
});

test("a finder's list is given by repeating its parameter", async () => {
  expect(lastNames(await acme.list("/crm/contacts/searchByNames?names=Işık&names=Straße&most="))).toEqual([
    "Straße",
    "Işık",
  ]);
});
