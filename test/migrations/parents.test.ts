import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../src/migrations/doctor.ts";
import { useStack } from "../support/stack.ts";
import { project, storeOf } from "./project.ts";

const stack = useStack();
const model = (orderOptions) => `
  export const account = entity("account", { prefix: "acc", columns: {} });
  export const order = entity("order", { prefix: "ord", ${orderOptions} });
  export const item = entity("item", { prefix: "itm", parent: order, columns: {} });
  export const box = entity("box", { prefix: "box", parent: item, columns: {} });
  export const tag = entity("tag", { prefix: "tag", columns: {} });
  export const label = entity("label", { prefix: "lab", parent: item, columns: { tagId: ref(tag).notNull() }, manyToMany: { tags: "tagId", items: "parentId" } });
  export const api = createApi({ domains: { sales: [account, order, item, box, tag, label] } });`;
const [BENEATH, ALONE, REFERRING] = [
  "parent: account, columns: {}",
  "columns: {}",
  "columns: { accountId: ref(account) }",
].map(model);
const ORDER = { items: [{ boxes: [{}] }] };

async function withAccounts() {
  const app = await project();
  await app.declare(BENEATH);
  const { repo } = await storeOf(stack, app);
  const [kept, deleted] = await repo("account").createMany([{ orders: [ORDER] }, { orders: [ORDER] }]);
  await repo("account").delete(deleted.id);
  const tag = await repo("tag").create({});
  await repo("item").update(kept.orders[0].items[0].id, { tags: [tag.id] });
  return { app, account: kept, order: kept.orders[0], deletedOrder: deleted.orders[0] };
}

async function expectWhole(app, { order, deletedOrder }) {
  const { repo } = await storeOf(stack, app);
  const boxesOf = ({ id }) => repo("box").under(id).count();
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([]);
  expect([await boxesOf(order), await repo("label").count()]).toEqual([1, 1]);
  await repo("order").restore(deletedOrder.id);
  await repo("order").delete(order.id);
  expect([await boxesOf(deletedOrder), await repo("box").count()]).toEqual([1, 1]);
}

test("without its parent, an order keeps its boxes, takes them along, and is restored with them", async () => {
  const { app, ...made } = await withAccounts();
  expect((await app.declare(ALONE, { drop: ["orders.parentId"] })).notes).toContain("Forgets the parent of orders");
  expect(await app.query("select distinct version from boxes where live")).toEqual([{ version: 1 }]);
  await expectWhole(app, made);
});

test("a parent can become a reference, and that a parent again", async () => {
  const { app, account, order } = await withAccounts();
  await app.declare(REFERRING, { rename: ["orders.parentId=accountId"] });
  expect(await (await storeOf(stack, app)).repo("order").findById(order.id)).toMatchObject({ accountId: account.id });
  await app.declare(BENEATH, { rename: ["orders.accountId=parentId"] });
  expect(await (await storeOf(stack, app)).repo("box").under(account.id).count()).toBe(1);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([]);
});

test("a new parent needs a fill, and no live order is put beneath a deleted one", async () => {
  const { app, account } = await withAccounts();
  await app.declare(ALONE, { drop: ["orders.parentId"] });
  await expect(app.generate(BENEATH)).rejects.toThrow('--fill "orders.parent_id=SQL"');
  await app.generate(BENEATH, {
    fill: ["orders.parentId=select max(id) from accounts where tenant_id = orders.tenant_id"],
  });
  await expect(app.migrate()).rejects.toThrow(/nothing was changed.*live beneath a deleted parent/);
  await app.query("delete from accounts where live is null");
  await app.migrate();
  const { repo } = await storeOf(stack, app);
  await repo("account").delete(account.id);
  expect(await repo("box").count()).toBe(0);
});

test("the doctor finds and mends what a release left when a parent was removed", async () => {
  const { app, ...made } = await withAccounts();
  await app.query(
    "create schema was; create table was.boxes as table boxes; create table was.items as table items; create table was.orders as table orders",
  );
  await app.declare(ALONE, { drop: ["orders.parentId"] });
  await app.query(`
    ${["orders", "items", "boxes"]
      .map(
        (table) => `
        alter table ${table} disable trigger user;
        update ${table} own set deleted_with = old.deleted_with ${table === "boxes" ? ", root_id = old.root_id" : ""} from was.${table} old where own.id = old.id;
        alter table ${table} enable trigger user;`,
      )
      .join("")}
    drop schema was cascade;
    insert into boxes (tenant_id, id, parent_id, root_id) select 1, 7, id, parent_id from items where live is null`);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder)).toEqual([
    expect.stringMatching(
      /^In orders, 1 of the rows are marked as deleted with something that is not above them, such as ord_/,
    ),
    expect.stringContaining("In boxes, 2 of the rows name the wrong root"),
    expect.stringContaining("In boxes, 1 of the rows are live beneath a deleted parent"),
  ]);
  expect(await diagnoseDatabase(app.ownerUrl, app.folder, { repair: true })).toEqual([]);
  await app.query("delete from boxes where id = 7");
  await expectWhole(app, made);
});
