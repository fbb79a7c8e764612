import { allows, CALLERS, sees } from "../model/access.ts";
import { KIND_NAMES, KINDS, kindOf } from "../model/kinds.ts";
import { isFrozen } from "../model/lifecycle.ts";
import { ancestorsOf, isLive, rowsOf } from "../model/world.ts";

// A scene is what a command is generated from: `dice`, the `world` so far, the `caller` and `version`, the ids that were
// ever `made`, and `newId(kind)`. Choices lean towards what can succeed, and leave room for every refusal.

const KIND_WEIGHTS = { label: 3, project: 5, member: 3, task: 5, block: 3 };

const COLLECTIONS = KIND_NAMES.filter((kind) => !KINDS[kind].isSingle);

export function chooseKind(scene, level, kinds = COLLECTIONS) {
  const isOpen = (kind) => allows(scene, kind, level) && !(CALLERS[scene.caller].group && kind === "label");
  const weighted = kinds.flatMap((kind) => Array(KIND_WEIGHTS[kind] ?? 1).fill(kind));
  return scene.dice.prefer(weighted, isOpen, 0.65);
}

export const isWritable = (scene) => (row) => isLive(row) && !isFrozen(scene.world, row);

/** Usually an entity in sight that `suits`, else any that was ever made. Nothing if there is none of either. */
export function chooseId(scene, kinds, suits = isLive) {
  const { dice, world, made } = scene;
  if (dice.chance(0.08)) return dice.pick(made.filter((id) => kinds.includes(kindOf(id))));
  const rows = kinds.flatMap((kind) => rowsOf(world, kind));
  const inSight = dice.chance(0.06) ? rows : rows.filter((row) => sees(scene, row));
  return dice.pick(inSight.filter(dice.chance(0.2) ? isLive : suits))?.id;
}

/** The `kind` and `id` of a command's entity, and at times an ancestor to reach it `under`. */
export function chooseEntity(scene, level, suits, kinds = COLLECTIONS) {
  const kind = chooseKind(scene, level, kinds);
  const id = chooseId(scene, [kind], suits);
  if (!id) return undefined;
  const row = scene.world.get(id);
  return {
    kind,
    id,
    under: row && scene.dice.chance(0.2) ? scene.dice.pick(ancestorsOf(scene.world, row))?.id : undefined,
  };
}

/** A collection's `kind`, and at times an ancestor that it is `under`. */
export function chooseCollection(scene, level) {
  const kind = chooseKind(scene, level);
  const above = (child) => (KINDS[child].parent ? [KINDS[child].parent, ...above(KINDS[child].parent)] : []);
  return { kind, under: scene.dice.chance(0.25) ? chooseId(scene, above(kind)) : undefined };
}

/** The entity's version, now and then another, and mostly none. */
export function chooseVersion({ dice, world }, id) {
  const current = world.get(id)?.version ?? 1;
  return { right: current, stale: current > 1 ? current - 1 : 2 }[dice.weighted({ none: 12, right: 3, stale: 1 })];
}
