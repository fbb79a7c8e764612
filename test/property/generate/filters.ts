import { allows } from "../model/access.ts";
import { KINDS, relationsOf } from "../model/kinds.ts";
import { TEXT_OPERATORS } from "../model/query.ts";
import { shownValue, viewOf } from "../model/versions.ts";
import { rowsOf } from "../model/world.ts";
import { chooseId } from "./targets.ts";

const comparable = (scene, kind) => viewOf(scene, kind).filter(({ type, transform }) => type !== "json" && !transform);

function comparison(scene, kind) {
  const { dice, world } = scene;
  const json = viewOf(scene, kind).find(({ type, map }) => type === "json" && !map);
  if (json && dice.chance(0.1))
    return {
      [`${json.shownAs}.${dice.pick(["a", "b.x", "c"])}`]: {
        [dice.pick(["eq", "ne", "gt", "lte"])]: dice.between(1, 2),
      },
    };
  const field = dice.prefer(comparable(scene, kind), ({ map }) => map, 0.3);
  const held = dice.pick(rowsOf(world, kind))?.[field.name];
  const value = held ?? (field.target ? chooseId(scene, [field.target]) : dice.pick(field.samples));
  const others = {
    text: [...Object.keys(TEXT_OPERATORS), "gt", "lte"],
    number: ["gt", "lte", "lte"],
    date: ["gt", "lte"],
    id: [],
  }[field.type];
  const operator = value === undefined ? "null" : dice.pick(["eq", "eq", "ne", "null", ...others]);
  if (operator === "null") return { [field.shownAs]: { null: dice.chance(0.5) } };
  if (!(operator in TEXT_OPERATORS)) return { [field.shownAs]: { [operator]: shownValue(field, value) } };
  const part = operator === "endsWith" ? value.slice(-2) : value.slice(0, 2).toUpperCase();
  return { [field.shownAs]: { [operator]: dice.chance(0.25) ? "" : part } };
}

/** `under` or `over` a label, if the kind is a label or refers to one. */
function placeInTree(scene, kind) {
  const { dice } = scene;
  const name = kind === "label" ? dice.pick(["id", "partOfId"]) : "labelId" in KINDS[kind].fields && "labelId";
  const start = name && chooseId(scene, ["label"], () => true);
  return start && { [name]: { [dice.pick(["under", "over"])]: start } };
}

/** A path of up to `most` relations, mostly to what the caller may read, and the kind at its end. */
export function chooseRelations(scene, kind, most, suits = () => true) {
  const relations = Object.entries(relationsOf(kind)).filter(([, relation]) => suits(relation));
  const [name, relation] = scene.dice.prefer(relations, ([, { target }]) => allows(scene, target, "read"), 0.7) ?? [];
  if (!name) return { names: [], kind };
  const isLast = most === 1 || scene.dice.chance(0.6);
  const rest = isLast ? { names: [], kind: relation.target } : chooseRelations(scene, relation.target, most - 1, suits);
  return { names: [name, ...rest.names], kind: rest.kind };
}

function condition(scene, kind, depth) {
  const inner = (of = kind) => condition(scene, of, depth + 1);
  const shape =
    depth > 2 ? "field" : scene.dice.weighted({ field: 6 + depth * 3, tree: 5, relation: 4, or: 2, not: 1, both: 1 });
  if (shape === "or") return { or: [inner(), inner()] };
  if (shape === "not") return { not: inner() };
  if (shape === "both") return { ...inner(), ...inner() };
  if (shape === "tree") return placeInTree(scene, kind) || comparison(scene, kind);
  const related = shape === "relation" && chooseRelations(scene, kind, 1);
  const [name] = related?.names ?? [];
  if (!name) return comparison(scene, kind);
  if (!relationsOf(kind)[name].many || scene.dice.chance(0.7)) return { [name]: inner(related.kind) };
  const count = { [scene.dice.pick(["eq", "gt", "lte"])]: scene.dice.between(0, 2) };
  return { [name]: { ...(scene.dice.chance(0.4) && inner(related.kind)), count } };
}

const SOUGHT = [
  ...["", "tea", "ICE", "ea"].map((q) => ({ q })),
  ...["", "TÉA", "rice", "ice  tea"].map((search) => ({ search })),
];

/** A `where` in the version's names, how it is spelled in the URL, and at times a `q` or a `search`. */
export function chooseFilter(scene, kind, odds) {
  const { dice } = scene;
  const sought = KINDS[kind].search && dice.chance(0.3) ? dice.pick(SOUGHT) : undefined;
  if (!dice.chance(sought ? 0.4 : odds)) return { ...sought };
  const spelling = dice.pick(["parameters", "brackets", "nested", "dotted"]);
  return { ...sought, where: condition(scene, kind, 0), spelling };
}

/** At times an `include`, a `shape` for its first list, and one relation for `counts`. */
export function chooseSelection(scene, kind) {
  const { dice } = scene;
  const { names } = dice.chance(0.5) ? chooseRelations(scene, kind, 2) : { names: [] };
  const { many, target } = relationsOf(kind)[names[0]] ?? {};
  const shape = many &&
    dice.chance(0.5) && {
      where: dice.chance(0.4) ? condition(scene, target, 1) : undefined,
      sort: dice.chance(0.6) ? chooseSort(scene, target) : undefined,
      limit: dice.pick([undefined, 1, 2]),
    };
  const [counts] = dice.chance(0.25) ? chooseRelations(scene, kind, 1, (relation) => relation.many).names : [];
  return { include: names.join(".") || undefined, shape: shape || undefined, counts };
}

export function chooseSort(scene, from) {
  const { dice } = scene;
  const { names, kind } = dice.chance(0.3)
    ? chooseRelations(scene, from, 2, ({ many }) => !many)
    : { names: [], kind: from };
  const field = dice.pick(comparable(scene, kind).filter(({ target }) => !target));
  const [counted] = dice.chance(0.25) ? chooseRelations(scene, kind, 1, ({ many }) => many).names : [];
  return `${dice.pick(["", "-"])}${[...names, counted ? `${counted}.count` : field.shownAs].join(".")}`;
}
