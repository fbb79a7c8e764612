import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, menuLink, sees, useBrowser, visit } from "./browser.ts";

const hotel = useStack("hotel");
const open = useBrowser();

test("the menu opens a single kind's form, which can't be deleted, and a reference offers it", async () => {
  const acme = await newTenant(hotel, "acme");
  await acme.create("/hotel/setting/holidays", { name: "Easter" });
  const page = await enter(open, hotel.url, acme, "/");
  await menuLink(page, "Setting").click();
  await field(page, "Currency").fill("NOK");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe("Setting");
  const { id, currency } = await acme.read("/hotel/setting");
  expect(currency).toBe("NOK");
  expect(await button(page, "Delete").count()).toBe(0);
  await expectUsable(page);

  await visit(page, "/hotel/setting/new");
  await sees(page, "There is nothing at this address");
  await visit(page, "/hotel/notices/new");
  await field(page, "Name").fill("Prices");
  await field(page, "Setting").selectOption("Setting");
  await page
    .getByRole("button", { name: /^Create/ })
    .first()
    .click();
  await expect.poll(() => acme.list("/hotel/notices")).toMatchObject([{ settingId: id }]);
});
