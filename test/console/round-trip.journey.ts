import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported } from "../transfer/files.ts";
import { button, enter, expectUsable, field, link, sees, useBrowser, visit } from "./browser.ts";
import { choose, rowsOf } from "./files.ts";

const stack = useStack();
const open = useBrowser();
const LOOKS = [
  ["light", { viewport: { width: 1280, height: 1100 } }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: { width: 390, height: 800 } }],
];

async function enterAs(options, { key }, place) {
  const page = await open(`${stack.url}/console#key=${key}`, options);
  await page.getByRole("heading", { name: "Sales" }).first().waitFor({ state: "attached" });
  await visit(page, place);
  return page;
}

async function check(page, name) {
  await expectUsable(page);
  const folder = process.env.KINDRED_SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${name}.png`, fullPage: true });
}

async function withProducts() {
  const acme = await newTenant(stack, "acme");
  const rows = ["Tea", "Rice", "Miso"].map((name) => ({ sku: name[0], name, price: "1" }));
  const [tea, rice] = await acme.create("/sales/products", rows);
  return { acme, tea, rice };
}

test.each(LOOKS)("an edited export shows its conflict, and then changes only its cells: %s", async (look, options) => {
  const { acme, tea, rice } = await withProducts();
  const page = await enterAs(options, acme, "/sales/products");
  await button(page, "Export").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  const edited = (await readFile(await download.path(), "utf8")).replace("Tea", "Sencha");
  await acme.patch(`/sales/products/${tea.id}`, { price: "2" });
  await acme.patch(`/sales/products/${rice.id}`, { name: "Jasmine" });

  await link(page, "Import").click();
  await choose(page, edited.replace("Rice", "Basmati"));
  await rowsOf(page, "Conflicts").toEqual([["3", "Name", "Basmati", "Jasmine"]]);
  expect(await button(page, "Import").isDisabled()).toBe(true);
  await check(page, `${look}-import-conflict`);

  await choose(page, edited);
  await sees(page, "will create 0 and update 1. 2 rows are unchanged.");
  await rowsOf(page, "Changes").toEqual([["2", expect.stringContaining("Tea"), "Name", "Tea", "Sencha"]]);
  expect(await field(page, "Rows").inputValue()).toBe("id");
  await check(page, `${look}-changes`);
  await button(page, "Import").click();
  await sees(page, "Imported: 0 created, 1 updated, 2 unchanged.");
  expect(await acme.list("/sales/products")).toMatchObject([
    { name: "Sencha", price: "2.00" },
    { name: "Jasmine", version: 2 },
    { name: "Miso", version: 1 },
  ]);
});

test("a file with ids can be imported as new copies, which the next file doesn't inherit", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", { name: "Tea" });
  const text = await exported(acme, "/sales/orders");
  const page = await enter(open, stack.url, acme, "/sales/orders/import");
  for (const switchBack of [() => button(page, "Update them instead").click(), () => choose(page, text)]) {
    await choose(page, text);
    await button(page, "Make new copies instead").click();
    await sees(page, "will create 1 and update 0");
    await switchBack();
    await sees(page, "1 row is unchanged");
  }
  await field(page, "Rows").selectOption("");
  await sees(page, "each row makes a new copy");
  await button(page, "Import").click();
  await sees(page, "Imported: 1 created");
  expect(await acme.list("/sales/orders")).toMatchObject([{ name: "Tea" }, { name: "Tea" }]);
});

test.each(LOOKS)("each doubt is confirmed, and again for the next file: %s", async (look, options) => {
  const acme = await newTenant(stack, "acme");
  const page = await enterAs(options, acme, "/sales/orders/import");
  const text = "name,Freight (cents)\nTea,10\nRice,20\nTotal,30\n";
  const [totals, units] = [page.getByLabel("Store the last row"), page.getByLabel("without converting their units")];
  await choose(page, text);
  await totals.check();
  await check(page, `${look}-doubts`);
  expect(await button(page, "Import").isDisabled()).toBe(true);
  await units.check();
  await sees(page, "will create 3");

  await choose(page, text.replace("Tea", "Chai"));
  await expect.poll(() => units.isChecked()).toBe(false);
  expect([await totals.isChecked(), await button(page, "Import").isDisabled()]).toEqual([false, true]);
  await totals.check();
  await units.check();
  await button(page, "Import").click();
  await sees(page, "Imported: 3 created");
});

test("a role that may update but not create imports its edits", async () => {
  const { acme, tea } = await withProducts();
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const page = await enter(open, stack.url, clerk, "/sales/products");
  await link(page, "Import").click();
  await choose(page, (await exported(clerk, "/sales/products")).replace("Tea", "Sencha"));
  await sees(page, "will create 0 and update 1");
  expect((await field(page, "Rows").locator("option").allTextContents()).join()).not.toMatch(/create/i);
  await button(page, "Import").click();
  await sees(page, "Imported: 0 created, 1 updated");
  expect(await acme.read(`/sales/products/${tea.id}`)).toMatchObject({ name: "Sencha" });
});

test("a column is mapped to the names of a product's tags", async () => {
  const { acme, tea } = await withProducts();
  await acme.create("/sales/tags", [{ name: "green" }, { name: "loose" }]);
  const page = await enter(open, stack.url, acme, "/sales/products/import");
  await choose(page, `id,Labels\n${tea.id},"green,loose"\n`);
  await field(page, "Labels").selectOption("Tags, by name");
  await rowsOf(page, "Changes").toEqual([["2", expect.stringContaining("Tea"), "Tags", "—", "green, loose"]]);
  await sees(page, "The file has no version column");
  await button(page, "Import").click();
  await sees(page, "Imported: 0 created, 1 updated");
  expect(await acme.list(`/sales/products/${tea.id}/tags`)).toMatchObject([{ name: "green" }, { name: "loose" }]);
});
