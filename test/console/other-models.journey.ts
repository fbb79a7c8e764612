import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, menuLink, sees, useBrowser, visit } from "./browser.ts";
import { pick } from "./picking.ts";

const specimens = useStack("specimens");
const library = useStack("library");
const open = useBrowser();

test("under a mount path, a form takes each type of value exactly", async () => {
  const acme = await newTenant(specimens, "acme");
  const page = await enter(open, `${specimens.url}/museum`, acme, "/lab/specimens/new");
  const paths = [];
  page.on("request", (sent) => paths.push(new URL(sent.url()).pathname));
  const typed = {
    Text: " two\nlines ",
    Bigint: "9007199254740993",
    Decimal: "0.10",
    Double: "1e-7",
    Date: "2026-02-28",
    Instant: "2026-02-28T10:00:00+01:00",
    "Integer list": "1",
    Json: "{oops",
  };
  for (const [label, text] of Object.entries(typed)) await field(page, label).fill(text);
  await button(page, "Add a value to integer list").click();
  await field(page, "Integer list 2").fill("2");
  await field(page, "Pg enum list").selectOption("small");
  await field(page, "Boolean").selectOption("No");
  await field(page, "Pg enum").selectOption("large");
  await button(page, "Create specimen").click();
  await sees(page, 'Must be valid JSON, such as {"size": 2}');
  await field(page, "Json").fill('{"a": 1, "b": {"c": 2}}');
  await button(page, "Create specimen").click();
  await sees(page, "Created “");
  const [created] = await acme.list("/lab/specimens");
  expect(created).toMatchObject({
    ...{ text: " two\nlines ", bigint: "9007199254740993", decimal: "0.10", double: 1e-7, date: "2026-02-28" },
    ...{ instant: "2026-02-28T09:00:00.000Z", integerList: [1, 2], boolean: false, pgEnum: "large", uuid: null },
    pgEnumList: ["small"],
  });

  await button(page, "Save").waitFor();
  await field(page, "Json").fill('{"b": {"d": null}}');
  await button(page, "Save").click();
  await sees(page, "can't set a member to null");
  await field(page, "Json").fill('{"b": {"d": [null]}}');
  await field(page, "Decimal").fill("");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await acme.list("/lab/specimens")).toEqual([
    { ...created, json: { b: { d: [null] } }, decimal: null, version: 2, updatedAt: expect.any(String) },
  ]);
  expect(new Set(paths.map((path) => path.split("/")[1]))).toEqual(new Set(["museum"]));
  await expectUsable(page);
});

test("a reference to one of many is found by searching", async () => {
  const acme = await newTenant(specimens, "acme");
  const many = Array.from({ length: 100 }, (_, index) => ({ name: `Acer ${index}` }));
  const [zea] = await acme.create("/lab/genera", [{ name: "Zea" }, ...many]);
  const page = await enter(open, specimens.url, acme, "/lab/genera/new");
  await field(page, "Name").fill("Maize");
  await pick(field(page, "Broader"), "Zea");
  await button(page, "Create genus").click();
  await sees(page, "Created “Maize”");
  expect(await acme.list("/lab/genera", { name: "Maize" })).toMatchObject([{ broaderId: zea.id }]);
});

test("what an entity doesn't offer is not shown", async () => {
  const acme = await newTenant(library, "acme");
  const { kinds } = (await acme.read("/openapi.json"))["x-kindred"];
  const pathOf = (name) => kinds.find((kind) => kind.name === name).path;
  const entry = await acme.create(pathOf("entry"), { text: "Opened" });
  const voucher = await acme.create(pathOf("voucher"), { code: "V1" });
  const page = await enter(open, library.url, acme, pathOf("tariff"));
  const offered = () => expect.poll(() => page.locator("main :is(.buttons, .tabs) > *").allTextContents());
  await offered().toEqual(["Copy as curl", "Export", "Table", "Chart", "Recycle bin"]);
  await visit(page, `${pathOf("entry")}/${entry.id}`);
  await sees(page.locator("h1"), "Opened");
  await offered().toEqual(["Copy as curl"]);

  await menuLink(page, "Vouchers").click();
  await offered().toEqual(["Import", "New voucher", "Table", "Search by code"]);
  await field(page, "Id").fill(voucher.id);
  await button(page, "Open").click();
  await offered().toEqual(["Copy as curl", "Delete", "Save"]);
  expect(await page.locator("main h2").allTextContents()).toEqual(["Details"]);
});

test("an array is filtered by its members, as the dialog asks for them", async () => {
  const acme = await newTenant(specimens, "acme");
  const page = await enter(open, `${specimens.url}/museum`, acme, "/lab/specimens");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption({ label: "Integer list" });
  await sees(page, "Separate the values with commas.");
  await field(page, "Value").fill("1,2");
  const [answer] = await Promise.all([page.waitForResponse(/integerList\.eq/), button(page, "Apply").click()]);
  expect(answer.status()).toBe(200);
});
