import { expect, test } from "vitest";
import { newEstate, plant } from "../rules/trees/estate.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, names, sees, useBrowser, visit } from "./browser.ts";

const stack = useStack("estate");
const open = useBrowser();

const barsOf = (page) => expect.poll(() => page.locator(".bars :is(.group, .amount)").allTextContents());

test("a filter finds what is beneath a zone, which is picked by name", async () => {
  const acme = await newEstate(stack);
  const ids = await plant(acme, { Site: "", Wing: "Site", Yard: "" });
  await acme.create("/desks", [
    { name: "In the wing", zoneId: ids.Wing },
    { name: "In the yard", zoneId: ids.Yard },
  ]);
  const page = await enter(open, stack.url, acme, "/estate/desks");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption("zoneId");
  await field(page, "Condition").selectOption({ label: "is or is beneath" });
  await field(page, "Value").fill("Site");
  await page.getByRole("option", { name: "Site" }).click();
  await expectUsable(page);
  await button(page, "Apply").click();
  await names(page).toEqual(["In the wing"]);
  await visit(page, `/estate/zones?id.over=${ids.Wing}`);
  await names(page).toEqual(["Site", "Wing"]);
  await sees(page, "is or is above");
});

test("a chart groups by a many-to-many relation", async () => {
  const acme = await newEstate(stack);
  const [quiet, sunny] = await acme.create("/tags", [{ name: "Quiet" }, { name: "Sunny" }]);
  await acme.create("/desks", [{ tags: [quiet.id, sunny.id] }, { tags: [sunny.id] }]);
  const page = await enter(open, stack.url, acme, "/estate/desks/chart");
  await field(page, "Group by").selectOption({ label: "Tags" });
  await barsOf(page).toEqual(["Sunny", "2", "Quiet", "1"]);
  await expectUsable(page);
});

test("a chart shows the empty months of its filter's range, unless a far date leaves too many", async () => {
  const acme = await newEstate(stack);
  await acme.create("/rentals", [{ day: "2026-02-10" }, { day: "9999-12-31" }]);
  const page = await enter(open, stack.url, acme, "/estate/rentals/chart?day.between=2026-01-01,2026-03-31");
  await barsOf(page).toEqual(["Jan 2026", "0", "Feb 2026", "1", "Mar 2026", "0"]);
  await visit(page, "/estate/rentals/chart");
  await barsOf(page).toEqual(["Feb 2026", "1", "Dec 9999", "1"]);
});
