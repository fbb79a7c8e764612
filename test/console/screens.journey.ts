import { expect, test } from "vitest";
import { fill } from "../../src/app/demo.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, expectUsable, field, link, menuLink, sees, useBrowser, visit } from "./browser.ts";

const stack = useStack();
const open = useBrowser();
const PHONE = { width: 390, height: 740 };
const csv = (text) => ({ name: "orders.csv", mimeType: "text/csv", buffer: Buffer.from(text) });

test.each([
  ["light", { colorScheme: "light" }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: PHONE }],
  ["dark-phone", { viewport: PHONE, colorScheme: "dark" }],
])("every screen passes axe and fits: %s", { timeout: 300_000 }, async (look, options) => {
  const acme = await newTenant(stack, `Acme ${look}`);
  await fill(async (path, rows) => (await acme.create(path.replace("/api/v1", ""), rows)).map(({ id }) => id));
  const [order] = await acme.list("/sales/orders", { limit: 1, offset: 2 });
  const page = await open(`${stack.url}/console`, options);
  const check = async (screen, text) => {
    await sees(page, text);
    await expectUsable(page);
    const folder = process.env.KINDRED_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${look}-${screen}.png` });
  };

  await check("sign-in", "Sign in");
  await visit(page, `key=${acme.key}`);
  await check("overview", "120");
  if (options.viewport) {
    await button(page, "Menu").click();
    await check("menu", "Sign out");
  }
  await menuLink(page, "Orders").click();
  await button(page, "Filter").click();
  await check("filter", "Condition");
  await button(page, "Cancel").click();
  await visit(page, "/sales/orders?freight.gte=100&sort=-orderedOn");
  await check("table", "1–25 of");
  await visit(page, "/sales/orders/chart?by=orderedOn.month&sum=freight");
  await check("months", "Mar 2025");
  await field(page, "Group by").selectOption("shipCountry");
  await check("bars", "Germany");

  await visit(page, "/sales/orders/new");
  await button(page, "Create order").click();
  await check("create", "Mend the marked fields");
  await visit(page, `/sales/orders/${order.id}`);
  await button(page, "Place order").click();
  await check("confirm", "undone");
  await button(page.getByRole("dialog"), "Place order").click();
  await check("entity", "is now placed");
  await field(page, "Notes").fill("Leave it with the neighbour.");
  await acme.patch(`/sales/orders/${order.id}`, { notes: "Call first.", freight: "12.50" });
  await button(page, "Save").click();
  await check("conflict", "Someone else changed");
  await button(page, "Discard my changes").click();
  await button(page, "Delete").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await button(page, "Remove the filter freight.gte").click();
  await link(page, "Recycle bin").click();
  await check("bin", "1 order");
  await button(page, "Purge").click();
  await check("purge", "can't be undone");
  await button(page.getByRole("dialog"), "Purge").click();
  await check("empty", "The recycle bin is empty");

  await link(page, "Import").click();
  await field(page, "CSV file").setInputFiles(csv("name,freight,customer.code\nTea,much,C101\nRice,2,C999\n"));
  await check("import", "Nothing was stored");
  await field(page, "CSV file").setInputFiles(csv("name,freight,customer.code\nTea,1,C101\n"));
  await page.getByText("How to read the file").click();
  await check("dry-run", "The dry run passed");

  await visit(page, `key=${stack.adminToken}`);
  await check("tenants", "New tenant");
  await visit(page, `/tenants/${acme.id}`);
  await check("keys", "First key");
  await button(page, "New key").click();
  await check("new-key", "Entity group");
  await field(page, "Name").fill("Reports");
  await field(page, "Scopes").selectOption("sales.orders:read");
  await button(page, "Create").click();
  await check("secret", "Copy the key now");
  await button(page, "Sign in with it").click();
  await sees(page, "Scopes: sales.orders:read");
  await visit(page, "/sales/customers");
  await check("forbidden", "you have no access here");
  expect(await page.title()).toBe("Not found · Console");
});
