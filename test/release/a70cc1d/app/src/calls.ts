// Compiled and never run: the calls that surface.ts can't describe, and worker.ts doesn't make.
import type { Id, Row, Settings, Store, Transaction } from "kindred-api";
import { booking, line, member, scratch, tool } from "./schema.ts";
import api from "./worker.ts";

export async function calls(settings: Settings, id: Id<"bkg">, toolId: Id<"tol">) {
  const store: Store<typeof api> = api.store(settings, "ten_0000000000000");
  const work = (tx: Transaction<typeof api>): Promise<number> => tx.transaction((inner) => inner.repo("line").count());
  const counts: number[] = [
    await store.transaction(work),
    await store.transaction(work, { isolation: "repeatable read" }),
    await store.transaction(work, { isolation: "serializable" }),
    await store.repo(scratch).under(id).count(),
  ];
  const added: Row<typeof line> = await store.repo(line).under(id).create({ toolId });
  const written: [Row<typeof booking>, Row<typeof booking>, number, { created: boolean }, unknown] = await store.batch(
    (repo) => [
      repo(booking).update(id, { notes: null }, { ifVersion: [1, 2] }),
      repo(booking).act(id, "lend"),
      repo(tool).deleteMany({ where: { archived: true } }),
      repo(tool).upsert("sku", { sku: "SAW" }),
      repo(line).delete(added.id),
    ],
  );
  const found = await store.repo(booking).findById(id, { include: ["member", "lines.tool"], fields: ["lines.days"] });
  const shown: [string | undefined, number | undefined] = [found?.member?.email, found?.lines[0]?.tool.cents];
  const { data } = await store.repo(line).aggregate({ groupBy: ["tool.sku"], sum: ["total"], max: ["days"] });
  const groups: [string | null, string, number | null][] = data.map((g) => [
    g.group["tool.sku"],
    g.sum.total,
    g.max.days,
  ]);
  const shaped = await store.repo(booking).findMany({
    include: ["lines"],
    lists: { lines: { where: { days: { gt: 1 } }, sort: "-days", limit: 3 } },
  });
  return { counts, written, shown, groups, days: shaped.data[0]?.lines[0]?.days };
}

export const audited = () =>
  api.extend(member, {
    hooks: {
      afterUpdate: (row, { previous, caller, store }) =>
        store.repo(member).exists({ where: { name: { in: [row.name, previous.name, caller.actor] } } }),
      afterDelete: (row, { store }) => store.lock(member, row.id, { extent: "row" }),
      beforeRestore: (row, { store }) => store.find(row.id),
      afterRestore: async (row, { caller }) => [row.email, caller.tenant],
    },
  });
