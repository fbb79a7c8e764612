import { describe, expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, menuLink, names, sees, useBrowser, visit } from "./browser.ts";
import { pick } from "./picking.ts";

const open = useBrowser();
const dialogOf = (page) => page.getByRole("dialog");
const submit = (page, name) => button(dialogOf(page), name).click();
const cells = (page) => expect.poll(() => dialogOf(page).locator("th, td").allTextContents());
const LOOKS = [
  ["light", { colorScheme: "light" }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: { width: 390, height: 740 } }],
];

/** A phone hides the button that `enter` waits for, so the window is narrowed afterwards. */
async function enterWith({ viewport, ...options } = {}, ...where) {
  const page = await enter((url) => open(url, options), ...where);
  if (viewport) await page.setViewportSize(viewport);
  return page;
}

/** The error is tied to the control, which has the focus. */
async function expectMarked(page, label, message) {
  await dialogOf(page).locator("[aria-invalid]:focus").waitFor();
  const note = await field(dialogOf(page), label).getAttribute("aria-describedby");
  expect(await page.locator(`[id="${note}"]`).textContent()).toMatch(message);
}

async function look(page, name) {
  await expectUsable(page);
  if (process.env.KINDRED_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.KINDRED_SCREENSHOTS}/${name}.png` });
}

describe("on the reference app", () => {
  const stack = useStack();
  const tea = { name: "Tea", items: [{ name: "Chai", quantity: 2, unitPrice: "5.00" }] };

  async function withBookings(bookings, options) {
    const acme = await newTenant(stack, "acme");
    const { id: roomId } = await acme.create("/venue/rooms", { name: "Hall" });
    const slot = { roomId, startsAt: "2027-03-01T09:00:00Z", endsAt: "2027-03-01T10:00:00Z" };
    const [booking] = await acme.create(
      "/venue/bookings",
      bookings.map((one) => ({ ...slot, ...one })),
    );
    const path = `/venue/bookings/${booking.id}`;
    return { acme, booking, path, page: await enterWith(options, stack.url, acme, path) };
  }

  test("an order is duplicated under a new name, and the copy opens", async () => {
    const acme = await newTenant(stack, "acme");
    const order = await acme.create("/sales/orders", tea);
    const page = await enter(open, stack.url, acme, `/sales/orders/${order.id}`);
    await field(page, "Notes").fill("Unsaved");
    expect(await button(page, "Duplicate").isDisabled()).toBe(true);
    await field(page, "Notes").fill("");
    await button(page, "Duplicate").click();
    await field(dialogOf(page), "Name").fill("More tea");
    await submit(page, "Duplicate");
    await page.getByRole("heading", { level: 1, name: "More tea" }).waitFor();
    const [, copy, ...others] = await acme.list("/sales/orders", { include: "items" });
    expect([copy, others]).toMatchObject([{ name: "More tea", status: "draft", items: [{ name: "Chai" }] }, []]);
    expect(page.url()).toContain(copy.id);
  });

  test("a command does nothing to a version that came while its form was open", async () => {
    const acme = await newTenant(stack, "acme");
    const order = await acme.create("/sales/orders", tea);
    const page = await enter(open, stack.url, acme, `/sales/orders/${order.id}`);
    await button(page, "Duplicate").click();
    await acme.patch(`/sales/orders/${order.id}`, { name: "Coffee" });
    await sees(page.locator("h1"), "Coffee");
    await submit(page, "Duplicate");
    await sees(page, "Someone else has changed this order");
    expect(await acme.list("/sales/orders")).toHaveLength(1);
  });

  test.each(LOOKS)(
    "the ranking is a table that links to its customers, and marks a bad input: %s",
    async (name, options) => {
      const acme = await newTenant(stack, "acme");
      const [ann, bob] = await acme.create("/sales/customers", [
        { code: "C1", name: "Ann" },
        { code: "C2", name: "Bob" },
      ]);
      await acme.create(
        "/sales/orders",
        [ann, bob, bob].map(({ id }) => ({ ...tea, customerId: id })),
      );
      const page = await enterWith(options, stack.url, acme, "/sales/customers");
      await look(page, `${name}-collection`);
      await button(page, "Ranking").click();
      await cells(page).toEqual(["Customer", "Name", "Spent", "Bob (C2)", "Bob", "20.00", "Ann (C1)", "Ann", "10.00"]);
      await look(page, `${name}-ranking`);
      await field(page, "Top").fill("many");
      await submit(page, "Show");
      await expectMarked(page, "Top", /number/);
      await field(page, "Top").fill("1");
      await submit(page, "Show");
      await cells(page).toEqual(["Customer", "Name", "Spent", "Bob (C2)", "Bob", "20.00"]);
      await link(dialogOf(page), "Bob (C2)").click();
      await page.getByRole("heading", { level: 1, name: "Bob (C2)" }).waitFor();
    },
  );

  test("a clerk is offered duplicate, and not ranking", async () => {
    const clerk = await newKey(stack, await newTenant(stack, "acme"), undefined, { role: "clerk" });
    const order = await clerk.create("/sales/orders", tea);
    const page = await enter(open, stack.url, clerk, "/sales/customers");
    await sees(page, "No customers yet");
    expect(await button(page, "Ranking").count()).toBe(0);
    await visit(page, `/sales/orders/${order.id}`);
    await button(page, "Duplicate").click();
    await submit(page, "Duplicate");
    await sees(page, "done");
    expect(await clerk.list("/sales/orders")).toHaveLength(2);
  });

  test.each(LOOKS)("a booking is cancelled only with a reason: %s", async (name, options) => {
    const { acme, path, page } = await withBookings([{ title: "Review" }], options);
    await button(page, "Cancel booking").click();
    await submit(page, "Cancel booking");
    await expectMarked(page, "Cancel reason", /required/);
    await look(page, `${name}-cancel`);
    expect(await acme.read(path)).toMatchObject({ status: "requested" });
    await field(dialogOf(page), "Cancel reason").fill("Ill");
    await submit(page, "Cancel booking");
    await sees(page, "is now cancelled");
    expect(await acme.read(path)).toMatchObject({ status: "cancelled", cancelReason: "Ill" });
  });

  test("ticked bookings are cancelled with one reason", async () => {
    const { acme, page } = await withBookings([{ title: "Review" }, { title: "Party" }]);
    await menuLink(page, "Bookings").click();
    await field(page, "Select all on this page").check();
    await button(page, "Cancel 2").click();
    await submit(page, "Cancel 2 bookings");
    await expectMarked(page, "Cancel reason", /required/);
    await field(dialogOf(page), "Cancel reason").fill("Flooded");
    await submit(page, "Cancel 2 bookings");
    await sees(page, "2 bookings are now cancelled");
    expect(await acme.list("/venue/bookings")).toMatchObject(Array(2).fill({ cancelReason: "Flooded" }));
  });

  test("an action is offered only while its guard holds, and gives the guard's message if it stops holding", async () => {
    const { acme, path, page } = await withBookings([{ title: "Review" }]);
    await button(page, "Cancel booking").waitFor();
    expect(await button(page, "Confirm booking").count()).toBe(0);
    const topic = await acme.create(`${path}/topics`, { title: "Budget" });
    await button(page, "Confirm booking").click();
    await acme.delete(`/venue/topics/${topic.id}`);
    await submit(page, "Confirm booking");
    await sees(dialogOf(page), (await acme.post(`${path}/confirm`)).body.detail);
    expect(await acme.read(path)).toMatchObject({ status: "requested" });
    await acme.post(`/venue/topics/${topic.id}/restore`);
    await submit(page, "Confirm booking");
    await sees(page, "is now confirmed");
    expect(await acme.read(path)).toMatchObject({ status: "confirmed" });
  });
});

describe("on a model without events, with operations in every place", () => {
  const stack = useStack("depot");

  async function withCrates(place, options) {
    const acme = await newTenant(stack, "acme");
    const crates = await acme.create("/depot/crates", [{ name: "Tea" }, { name: "Rice", weight: 50 }]);
    return { acme, crates, page: await enterWith(options, stack.url, acme, place(crates)) };
  }

  /** Fills every control, and gives the input that this means. */
  async function fillAll(page, [tea, rice]) {
    await field(page, "Note").fill("Fragile, really");
    await field(page, "Copies").fill("3");
    await field(page, "Is urgent").selectOption("No");
    await field(page, "Route").selectOption("by sea");
    await field(page, "Dock").selectOption("2");
    await field(page, "Day").fill("2027-03-01");
    await field(page, "Leaves at").fill("2027-03-01 09:30");
    await pick(field(page, "Crate"), "Tea");
    await pick(field(page, "Spares"), "Rice");
    await field(page, "Size").fill('{"width": 2}');
    return {
      ...{ note: "Fragile, really", copies: 3, isUrgent: false, route: "bySea", dock: 2, day: "2027-03-01" },
      ...{
        leavesAt: expect.stringMatching(/^2027-03-01T09:30:00/),
        crateId: tea.id,
        spares: [rice.id],
        size: { width: 2 },
      },
    };
  }

  test.each(LOOKS)(
    "a domain's command takes each type of input, and shows what it returned: %s",
    async (name, options) => {
      const { acme, crates, page } = await withCrates(() => "/", options);
      await look(page, `${name}-domain`);
      await button(page, "Dispatch").click();
      await sees(page, "What the driver is told.");
      const input = await fillAll(page, crates);
      await field(page, "Copies").fill("0");
      await submit(page, "Dispatch");
      await expectMarked(page, "Copies", /1/);
      await look(page, `${name}-command`);
      await field(page, "Copies").fill("3");
      await submit(page, "Dispatch");
      await dialogOf(page)
        .getByRole("link", { name: /Fragile/ })
        .waitFor();
      await look(page, `${name}-output`);
      await submit(page, "Close");
      await sees(page.locator(".tile"), "3");
      expect(JSON.parse((await acme.list("/depot/crates"))[2].name)).toEqual(input);
    },
  );

  test("a query takes the same input, and leaves out what is blank", async () => {
    const { crates, page } = await withCrates(() => "/");
    const result = () => expect.poll(async () => JSON.parse(await page.locator(".result").textContent()));
    await button(page, "Quote").click();
    expect(await field(page, "Copies").inputValue()).toBe("2");
    await submit(page, "Show");
    await expectMarked(page, "Note", /required/);
    await field(page, "Note").fill("Soon");
    await field(page, "Copies").fill("");
    await submit(page, "Show");
    await result().toEqual({ note: "Soon", copies: 2, route: "byRoad" });
    const input = await fillAll(page, crates);
    await submit(page, "Show");
    await result().toEqual(input);
  });

  test("an entity's command shows its problem, and the page is read again once it has run", async () => {
    const { acme, crates, page } = await withCrates(([tea]) => `/depot/crates/${tea.id}`);
    await button(page, "Load").click();
    await field(page, "Kilos").fill("101");
    await submit(page, "Load");
    await sees(page, "The crate would burst.");
    await field(page, "Kilos").fill("7");
    await submit(page, "Load");
    await expect.poll(() => field(page, "Weight").inputValue()).toBe("7");
    expect(await acme.read(`/depot/crates/${crates[0].id}`)).toMatchObject({ weight: 7 });
    await button(page, "Heavier").click();
    await cells(page).toEqual(["Crate", "Name", "Weight", "Rice", "Rice", "50"]);
  });

  test("a collection's command has the list read again, even if its form was closed while it ran", async () => {
    const { page } = await withCrates(() => "/depot/crates");
    const held = Promise.withResolvers();
    await page.route("**/crates/order", (route) => held.promise.then(() => route.continue()));
    await button(page, "Order").click();
    await field(dialogOf(page), "Name").fill("Salt");
    await submit(page, "Order");
    await page.keyboard.press("Escape");
    await dialogOf(page).waitFor({ state: "detached" });
    held.resolve();
    await sees(page, "Order: done.");
    await names(page).toEqual(["Tea", "Rice", "Salt"]);
  });

  test("a role that is granted only an operation finds that one", async () => {
    const acme = await newTenant(stack, "acme");
    const driver = await enter(open, stack.url, await newKey(stack, acme, undefined, { role: "driver" }), "/");
    await button(driver, "Quote").waitFor();
    expect(await button(driver, "Dispatch").count()).toBe(0);

    const buyer = await enter(open, stack.url, await newKey(stack, acme, undefined, { role: "buyer" }), "/");
    await menuLink(buyer, "Crates").click();
    await button(buyer, "Order").click();
    await field(buyer, "Name").fill("Salt");
    await submit(buyer, "Order");
    await sees(buyer, "Order: done.");
    expect(await acme.list("/depot/crates")).toMatchObject([{ name: "Salt" }]);
  });
});
