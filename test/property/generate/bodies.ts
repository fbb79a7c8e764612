import { allows, CALLERS } from "../model/access.ts";
import { inputFieldsOf, NAME, overwritableOf } from "../model/input.ts";
import { childKindsOf, fieldsOf, KINDS, listsOf, pluralOf } from "../model/kinds.ts";
import { stateRulesOf } from "../model/lifecycle.ts";
import { shownName, shownValue, viewOf } from "../model/versions.ts";
import { isLive, rowsOf } from "../model/world.ts";
import { chooseId, isWritable } from "./targets.ts";

const isState = (kind, { name }) => name === KINDS[kind].lifecycle?.field;

/** A valid value, as the version shows it. */
function chooseValue(scene, kind, field, parentId) {
  const { dice, world, caller, drawn } = scene;
  if (field.default === null && dice.chance(0.12)) return null;
  if (field.target)
    return (dice.chance(0.3) ? dice.pick(rowsOf(world, field.target))?.id : chooseId(scene, [field.target])) ?? null;
  const unique = KINDS[kind].unique.find((names) => names.includes(field.name));
  if (!unique) return shownValue(field, dice.pick(field.samples));

  // Mostly a free value. One that only a deleted entity has stands in the way of its restore.
  const rivals = rowsOf(world, kind).filter((row) => !unique.includes("parentId") || row.parentId === parentId);
  const keyOf = (value) => [kind, unique.includes("parentId") && parentId, value].join();
  const holders = (value) => rivals.filter((row) => row[field.name] === value);
  const free = field.samples.filter((value) => !holders(value).some(isLive) && !drawn.has(keyOf(value)));
  const isApt = (value) => holders(value).length > 0 || value === caller;
  const value = (dice.chance(scene.isOwnCode ? 1 : 0.65) && dice.prefer(free, isApt)) || dice.pick(field.samples);
  drawn.add(keyOf(value));
  return shownValue(field, value);
}

/** Now and then the values of an entity that meets the condition of a rule, since they seldom clash by chance. */
function rivalValues(scene, kind) {
  const { uniqueIf = {}, noOverlap } = KINDS[kind];
  const rules = Object.entries(uniqueIf).map(([name, where]) => ({ names: [name], where }));
  if (noOverlap) rules.push({ names: [noOverlap.per, scene.dice.pick([noOverlap.from, noOverlap.to])], ...noOverlap });
  if (rules.length === 0 || scene.isOwnCode || !scene.dice.chance(0.2)) return {};
  const { names, where } = scene.dice.pick(rules);
  const rival = scene.dice.prefer(rowsOf(scene.world, kind).filter(where), (row) => row[names[0]] !== null);
  return rival && Object.fromEntries(names.map((name) => [shownName(scene, kind, name), rival[name]]));
}

/** Now and then adds a bad value, or a field that the version doesn't have. */
function spoil(scene, kind, body) {
  const { dice } = scene;
  if (scene.isOwnCode || !dice.chance(0.07)) return body;
  const fields = viewOf(scene, kind);
  const unknown = fieldsOf(kind).filter(([name]) => !fields.some(({ shownAs }) => shownAs === name));
  if (dice.chance(0.4)) return { ...body, [dice.pick(unknown)?.[0] ?? "colour"]: "tea" };
  const field = dice.pick(fields.filter((one) => one.invalid && !isState(kind, one)));
  return { ...body, [field.shownAs]: field.map ? shownValue(field, field.invalid[0]) : dice.pick(field.invalid) };
}

/** The body of a new entity, with children inline at the odds of `inline`. */
export function newEntity(scene, kind, parentId, inline = 0) {
  const { dice, caller, isOwnCode } = scene;
  const body = { [NAME]: scene.newId(kind) };
  for (const field of viewOf(scene, kind)) {
    if (field.isSequence) {
      // Far from those that are drawn, and from each other.
      if (dice.chance(0.05)) body[field.shownAs] = 1_000 * Number(/\d+$/.exec(body[NAME]));
      continue;
    }
    const usual = "default" in field || field.derive ? 0.35 : 1;
    const odds = isState(kind, field) ? (isOwnCode ? 0.25 : 0.12) : isOwnCode ? Math.max(usual, 0.6) : usual * 0.99;
    if (dice.chance(odds)) body[field.shownAs] = chooseValue(scene, kind, field, parentId);
  }
  for (const [name, relation] of listsOf(kind))
    if (relation.link && dice.chance(isOwnCode ? inline : inline / 2)) body[name] = chooseLinks(scene, relation);
  for (const child of childKindsOf(kind).filter((one) => !KINDS[one].isLink)) {
    // A member sees a new project only as one of its members.
    const isNeeded = child === "member" && (CALLERS[caller].isMember || isOwnCode);
    if (dice.chance(isNeeded ? 0.9 : allows(scene, child, "write") ? inline : inline / 4))
      body[pluralOf(child)] = dice.times(isNeeded && isOwnCode ? 2 : 1, child === "block" ? 1 : 2, () =>
        newEntity(scene, child, body[NAME], inline * 0.85),
      );
  }
  return spoil(scene, kind, { ...body, ...rivalValues(scene, kind) });
}

/** Targets, each with a name for its link. */
export function chooseLinks(scene, { target }) {
  const ids = new Set(scene.dice.times(0, 3, () => chooseId(scene, [target])).filter(Boolean));
  return [...ids].map((id) => ({ id, [NAME]: scene.newId("sticker") }));
}

/** What a client that has read the entity sends back: all of it, or only the required fields. */
export function wholeBody(scene, kind, row) {
  const kept = viewOf(scene, kind).filter((field) => !("default" in field) || scene.dice.chance(0.85));
  const values = kept.map((field) => [
    field.shownAs,
    shownValue(field, row ? row[field.name] : (field.samples?.[0] ?? null)),
  ]);
  const stamps = scene.dice.chance(0.4) && { id: row?.id, parentId: row?.parentId, createdBy: "eve" };
  return { ...stamps, ...Object.fromEntries(values) };
}

export function chooseParent(scene, kind) {
  const { parent } = KINDS[kind];
  const isOpen = (row) => isWritable(scene)(row) && !stateRulesOf(row).freezesDescendants;
  return parent && chooseId(scene, [parent], isOpen);
}

/** A new entity that says where it belongs, unless the path does. Nothing if it has nowhere to be. */
export function newEntry(scene, kind, under, inline) {
  if (under || !KINDS[kind].parent) return newEntity(scene, kind, under, inline);
  const parentId = chooseParent(scene, kind);
  return parentId && { parentId, ...newEntity(scene, kind, parentId, inline) };
}

/** Mostly the input that an action requires, and some that it may take. */
export function actionInput(scene, kind, action, row) {
  const { dice } = scene;
  const fields = inputFieldsOf(scene, kind, action).filter(({ isRequired }) => dice.chance(isRequired ? 0.9 : 0.4));
  const values = fields.map((field) => [field.shownAs, chooseValue(scene, kind, field, row?.parentId)]);
  const body = spoil(scene, kind, Object.fromEntries(values));
  return Object.keys(body).length > 0 ? body : undefined;
}

/** New values for a few fields, mostly such as the state of `row` lets change. */
export function someChanges(scene, kind, row) {
  const { dice } = scene;
  const { editable } = row ? stateRulesOf(row) : {};
  const fields = viewOf(scene, kind).filter(
    (field) => !field.isSequence && (!isState(kind, field) || dice.chance(0.2)),
  );
  const chosen = dice.times(1, 3, () => dice.prefer(fields, ({ name }) => editable?.includes(name) ?? true, 0.7));
  const changes = chosen.map((field) => [field.shownAs, chooseValue(scene, kind, field, row?.parentId)]);
  return spoil(scene, kind, { ...Object.fromEntries(changes), ...rivalValues(scene, kind) });
}

/** At times the names for `?overwrite=`, and now and then one that is no JSON field. */
export function chooseOverwrite(scene, kind) {
  const { dice } = scene;
  if (dice.chance(0.02)) return ["name"];
  return overwritableOf(scene, kind).filter(() => dice.chance(0.5));
}
