// What the contract says of a few writes, kept in memory. A row is `{ id, kind, parentId, productId, sku, name, version }`
// and, while deleted, the `mark` of the delete that took it.

const CHILD = { order: "item", item: "package" };
export const PARENT = { item: "order", package: "item" };

const isLive = (row) => row !== undefined && row.mark === undefined;

function subtree(rows, top) {
  const children = [...rows.values()].filter((row) => row.kind === CHILD[top.kind] && row.parentId === top.id);
  return [top, ...children.flatMap((child) => subtree(rows, child))];
}

function hasDuplicate(rows) {
  const skus = [...rows.values()].filter((row) => isLive(row) && row.sku).map((row) => row.sku);
  return new Set(skus).size < skus.length;
}

function hasDangling(rows) {
  return [...rows.values()].some((row) => isLive(row) && row.productId && !isLive(rows.get(row.productId)));
}

const STEPS = {
  create(rows, { id, kind, values }) {
    if (values.parentId && !isLive(rows.get(values.parentId))) return 422;
    rows.set(id, { id, kind, version: 1, ...values });
    return hasDuplicate(rows) ? 409 : hasDangling(rows) ? 422 : 201;
  },
  update(rows, { id, values }) {
    const row = rows.get(id);
    if (!isLive(row)) return 404;
    Object.assign(row, values, { version: row.version + 1 });
    return hasDuplicate(rows) ? 409 : hasDangling(rows) ? 422 : 200;
  },
  delete(rows, { id }) {
    if (!isLive(rows.get(id))) return 404;
    for (const row of subtree(rows, rows.get(id)).filter(isLive))
      Object.assign(row, { mark: id, version: row.version + 1 });
    return hasDangling(rows) ? 409 : 204;
  },
  restore(rows, { id }) {
    const top = rows.get(id);
    if (!top) return 404;
    if (isLive(top) || (top.parentId && !isLive(rows.get(top.parentId)))) return 409;
    for (const row of subtree(rows, top).filter(({ mark }) => mark === id)) {
      Object.assign(row, { mark: undefined, version: row.version + 1 });
    }
    return hasDuplicate(rows) || hasDangling(rows) ? 409 : 200;
  },
  purge(rows, { id }) {
    if (!rows.has(id)) return 404;
    for (const row of subtree(rows, rows.get(id))) rows.delete(row.id);
    return hasDangling(rows) ? 409 : 204;
  },
};

/** Makes the steps, all or none. Gives the rows afterwards, and the statuses up to the first refusal. */
export function apply(before, steps) {
  const rows = structuredClone(before);
  const statuses = [];
  for (const step of steps) {
    statuses.push(STEPS[step.verb](rows, step));
    if (statuses.at(-1) >= 400) return { rows: before, statuses };
  }
  return { rows, statuses };
}
