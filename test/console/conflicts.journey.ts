import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, sees, useBrowser } from "./browser.ts";

const stack = useStack("lodge");
const open = useBrowser();

test("a form says in plain words that its interval is backwards or taken", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/lodge/repairs", { firstOn: "2030-01-01", days: 5 });
  const page = await enter(open, stack.url, acme, "/lodge/repairs/new");
  const tryDays = async (days) => {
    await field(page, "Days").fill(days);
    await button(page, "Create repair").click();
  };
  await field(page, "First on").fill("2030-01-03");
  await tryDays("-1");
  await sees(page, "The end can't be before the start.");
  await tryDays("1");
  await sees(page, "Another repair already has some of this time.");
  expect(await field(page, "First on").getAttribute("aria-invalid")).toBe("true");
  await expectUsable(page);
});
