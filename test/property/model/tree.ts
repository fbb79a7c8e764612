// Labels form a tree by `partOfId`.

/** The ids of a label and of those above it, as far as each `counts`. On a circle, it stops before it repeats. */
export function lineOf(world, id, counts) {
  const line = [];
  for (let row = world.get(id); row && counts(row) && !line.includes(row.id); row = world.get(row.partOfId))
    line.push(row.id);
  return line;
}
