import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { item, itemPackage, order } from "../../../src/app/schema.ts";
import api from "../../../src/app/worker.ts";
import { migrate } from "../../../src/migrations/migrate.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const ITEMS = 1_000;

test("in a database with no statistics, a large write reads each row a few times, not once for each other row", async () => {
  const ownerUrl = await stack.createDatabase();
  const { username, password } = new URL(stack.workerUrl);
  await migrate({ ownerUrl, folder: "drizzle", role: { name: username, password } });
  const env = {
    ...stack.env,
    DATABASE_URL: stack.gateway.urlFor(Object.assign(new URL(ownerUrl), { username, password }).href),
  };
  const acme = await newTenant({ ...(await stack.startWorker(env)), adminToken: stack.adminToken }, "acme");

  await api.store(env, acme.id).transaction(async (tx) => {
    const rowsRead = async () => {
      const [{ total }] = await tx.db.execute(
        sql`select sum(seq_tup_read + idx_tup_fetch) as total from pg_stat_xact_user_tables`,
      );
      return Number(total);
    };
    const { id } = await tx.repo(order).create({ name: "Tea" });
    const writes = {
      create: () =>
        tx
          .repo(item)
          .under(id)
          .createMany(Array(ITEMS).fill({ name: "Chai", packages: [{ label: "Tin" }] })),
      updateMany: () => tx.repo(itemPackage).updateMany({ where: { label: "Tin" } }, { weightGrams: 100 }),
      delete: () => tx.repo(order).delete(id),
      restore: () => tx.repo(order).restore(id),
      deleteMany: () => tx.repo(item).deleteMany({ where: { name: "Chai" } }),
      purge: () => tx.repo(order).purge(id),
    };
    for (const [name, write] of Object.entries(writes)) {
      const before = await rowsRead();
      await write();
      const perItem = ((await rowsRead()) - before) / ITEMS;
      expect(perItem, name).toBeGreaterThanOrEqual(1);
      expect(perItem, name).toBeLessThan(50);
    }
  });
});
