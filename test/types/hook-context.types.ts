import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, type HookContext, type Row } from "kindred-api";

const invoice = entity("invoice", { prefix: "inv", columns: { name: text(), total: integer() } });
const line = entity("line", { prefix: "lin", parent: invoice, columns: { amount: integer().notNull() } });
const plain = createApi({ domains: { billing: [invoice, line] } });

async function reset({ parentId }: Row<typeof line>, { store, cascade, event }: HookContext) {
  if (!cascade && event !== "afterRestore") await store.repo(invoice).update(parentId, { total: 0 });
  // @ts-expect-error: an invoice has no such field.
  await store.repo(invoice).update(parentId, { totl: 0 });
  // @ts-expect-error: there is no such event.
  return event === "afterSave";
}

/** With the API's type, the store knows relations too. */
async function retotal({ parentId }: Row<typeof line>, { store }: HookContext<typeof plain>) {
  const found = await store.repo(invoice).findById(parentId, { include: ["lines"] });
  await store.repo(invoice).update(parentId, { total: found?.lines.reduce((sum, { amount }) => sum + amount, 0) });
}

export const api = plain
  .extend(invoice, { methods: (base) => ({ newest: () => base.findOne({ sort: "-id" }) }) })
  .extend(line, { hooks: { afterCreate: reset, afterUpdate: reset, beforeDelete: reset } })
  .extend(line, { hooks: { afterCreate: retotal, afterUpdate: retotal, afterDelete: retotal } });

// @ts-expect-error: it is a line's.
plain.extend(invoice, { hooks: { afterCreate: reset } });
