// The planner's declared rules. A world's `counters` hold the last number of each sequence.

/** The number that a new row brings, or else the next one. */
function nextNumber(world, counter, brought) {
  const last = world.counters?.[counter] ?? 0;
  world.counters = { ...world.counters, [counter]: Math.max(last, brought ?? last + 1) };
  return brought ?? last + 1;
}

/** The numbers and copies that a row gets as it is stored. */
export function ruledValues(world, previous, row) {
  const isStarted = row.kind === "project" && previous && previous.status !== "active" && row.status === "active";
  const isRelabelled = row.kind === "task" && row.labelId !== null && row.labelId !== previous?.labelId;
  return {
    ...(isStarted && row.serial === null && { serial: nextNumber(world, "serial") }),
    ...(row.kind === "task" && !previous && { position: nextNumber(world, row.parentId, row.position) }),
    ...(row.kind === "project" && !previous && row.serial && { serial: nextNumber(world, "serial", row.serial) }),
    ...(row.kind === "task" && !previous && { projectSecret: world.get(row.parentId)?.secret ?? null }),
    ...(isRelabelled && {
      labelCode: world.get(row.labelId)?.code ?? null,
      labelName: world.get(row.labelId)?.name ?? null,
    }),
  };
}

/** Computes every rollup anew. A deleted project has the descendants that went with it. */
export function rollUp(world) {
  const rows = [...world.values()];
  for (const project of rows.filter(({ kind }) => kind === "project")) {
    const under = (kind, parents) =>
      rows.filter(
        (row) =>
          row.kind === kind && row.deletedWith === project.deletedWith && parents.some(({ id }) => id === row.parentId),
      );
    const tasks = under("task", [project]);
    const hours = tasks.map((task) => task.hours);
    world.set(project.id, {
      ...project,
      hours: hours.reduce((sum, each) => sum + each, 0),
      openTasks: tasks.filter(({ state }) => state === "open").length,
      longest: tasks.length > 0 ? Math.max(...hours) : null,
      blockCount: under("block", tasks).length,
    });
  }
  for (const label of rows.filter(({ kind }) => kind === "label")) {
    const open = rows.filter((row) => row.labelId === label.id && row.state === "open" && !row.deletedWith);
    world.set(label.id, { ...label, load: open.reduce((sum, { hours }) => sum + hours, 0) });
  }
}

/** The checks on rollups, by the reason for which each refuses. */
export const LIMITS = {
  "check on a rollup": { kind: "project", isPassed: ({ hours, budget }) => hours > budget + 4 },
  "check across a reference": { kind: "label", isPassed: ({ load }) => load > 8 },
};
