import { NAME } from "../model/input.ts";
import { KINDS, listsOf } from "../model/kinds.ts";
import { relatives } from "../model/query.ts";
import { shownName } from "../model/versions.ts";
import { chooseLinks, newEntity, someChanges, wholeBody } from "./bodies.ts";
import { chooseId, chooseVersion } from "./targets.ts";

/** Some of the row's lists, each whole or as changes. */
export function chooseLists(scene, row, isReplacement, odds = 0.6) {
  const lists = listsOf(row.kind)
    .filter(() => scene.dice.chance(odds))
    .map(([name, relation]) => {
      const members = relatives(scene, row, relation);
      return [
        name,
        relation.link
          ? chooseLinkList(scene, relation, members)
          : chooseChildList(scene, row, relation.target, members, isReplacement),
      ];
    });
  return Object.fromEntries(lists);
}

function chooseLinkList(scene, relation, members) {
  const add = chooseLinks(scene, relation);
  const others = members.filter(({ id }) => !add.some((one) => one.id === id) && scene.dice.chance(0.6));
  if (scene.dice.chance(0.5)) return { add, remove: others.map(({ id }) => id) };
  return inAnyOrder(scene, [...others.map(({ id }) => ({ id, [NAME]: scene.newId("sticker") })), ...add]);
}

const inAnyOrder = ({ dice }, entries) => (dice.chance(0.5) ? entries.toReversed() : entries);

function chooseChildList(scene, holder, kind, members, isReplacement) {
  const { dice, world } = scene;
  const isWhole = dice.chance(0.5);
  const stranger = dice.chance(0.08) && world.get(chooseId(scene, [kind]));
  const rows = [...new Set([...members, ...(stranger ? [stranger] : [])])];
  const { named = [], others = [] } = Object.groupBy(rows, () =>
    dice.chance(isWhole ? 0.8 : 0.5) ? "named" : "others",
  );
  const update = named.map((row) => chooseEntry(scene, row, isReplacement && isWhole));
  if (named.length > 1 && dice.chance(0.4)) swapUniqueValues(scene, kind, named, update);
  const create = dice.times(0, 1, () => newEntity(scene, kind, holder.id, 0.3));
  return isWhole
    ? inAnyOrder(scene, [...update, ...create])
    : { create, update, delete: others.filter(() => dice.chance(0.4)).map(({ id }) => id) };
}

function chooseEntry(scene, row, isReplacement) {
  const { dice } = scene;
  const isWhole = dice.chance(isReplacement ? 0.85 : 0.3);
  return {
    ...(isWhole && wholeBody(scene, row.kind, row)),
    ...((isWhole || !isReplacement) && dice.chance(0.45) && someChanges(scene, row.kind, row)),
    // A value that is merged differs from one that is overwritten only where there is one already.
    ...(row.details && dice.chance(0.5) && { details: dice.pick(KINDS.task.fields.details.samples) }),
    ...chooseLists(scene, row, isReplacement, 0.3),
    id: row.id,
    version: chooseVersion(scene, row.id),
  };
}

function swapUniqueValues(scene, kind, [first, second], entries) {
  for (const name of KINDS[kind].unique.map((names) => names.at(-1))) {
    const shown = shownName(scene, kind, name);
    [entries[0][shown], entries[1][shown]] = [second[name], first[name]];
  }
}
