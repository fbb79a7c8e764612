import { find, requireScope, sees } from "./access.ts";
import { note } from "./call.ts";
import { KINDS, relationsOf } from "./kinds.ts";
import { byPosition, inOwnOrder } from "./order.ts";
import { lineOf } from "./tree.ts";
import { fieldShownAs, storedValue, viewOf } from "./versions.ts";
import { ancestorsOf, isLive, rowsOf } from "./world.ts";

const unlessNull = (test) => (value, operand) => value !== null && test(value, operand);

const DICTIONARY = new Intl.Collator("und");
export const compare = (a, b) => (typeof a === "string" ? DICTIONARY.compare(a, b) : a - b);

const searchable = (text) =>
  text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();

/** Of the field, or of a key in it. The generator compares keys with numbers only. */
function valueAt(row, field, keys) {
  const value = keys.reduce((held, key) => held?.[key], row[field.name]);
  return keys.length === 0 || typeof value === "number" ? value : null;
}

export const TEXT_OPERATORS = {
  contains: unlessNull((value, operand) => value.toLowerCase().includes(operand.toLowerCase())),
  startsWith: unlessNull((value, operand) => value.toLowerCase().startsWith(operand.toLowerCase())),
  endsWith: unlessNull((value, operand) => value.toLowerCase().endsWith(operand.toLowerCase())),
};

const OPERATORS = {
  ...TEXT_OPERATORS,
  eq: (value, operand) => value === operand,
  ne: (value, operand) => value !== operand,
  gt: unlessNull((value, operand) => compare(value, operand) > 0),
  lte: unlessNull((value, operand) => compare(value, operand) <= 0),
  null: (value, operand) => (value === null) === operand,
};

/** A live entity shows only live relatives. A deleted one also shows its deleted family, and the links that went with it. */
export function relatives(call, row, { target, joins, link, isBackwards }) {
  const seen = (kind) => rowsOf(call.world, kind).filter((other) => sees(call, other));
  const isShown = (other) => isLive(other) || (!isLive(row) && !isBackwards);
  if (!link)
    return inOwnOrder(
      call.world,
      seen(target).filter((other) => joins(row, other) && isShown(other)),
    );
  const links = seen("sticker").filter(
    (one) => one[link.near] === row.id && (isLive(one) || one.deletedWith === row.deletedWith),
  );
  const linkTo = ({ id }) => links.find((one) => one[link.far] === id);
  const linked = seen(target).filter((other) => isLive(other) && linkTo(other));
  return link.near === "parentId" ? linked.sort((a, b) => byPosition(linkTo(a), linkTo(b))) : linked;
}

/** `under` and `over` follow the labels that the caller sees. Deleted ones count only for a row that is deleted too. */
function treePredicate(call, name, operator, start) {
  requireScope(call, "label", "read");
  return (row) => {
    const counts = (label) => sees(call, label) && (isLive(label) || !isLive(row));
    const [lower, upper] = operator === "under" ? [row[name], start] : [start, row[name]];
    const levels = lineOf(call.world, lower, counts).indexOf(upper);
    if (levels > 0) note(call, `follows ${operator}`);
    return levels >= 0;
  };
}

/** Follows the names of relations, each of which needs a scope whether or not there are rows. */
export function follow(call, from, names) {
  let kind = from;
  return names.map((name) => {
    const relation = relationsOf(kind)[name];
    kind = relation.target;
    requireScope(call, kind, "read");
    return relation;
  });
}

/** Ids and stamps are the same in every version. */
const fieldOf = (call, kind, name) => fieldShownAs(call, kind, name) ?? { name };

export function predicateOf(call, kind, where) {
  const tests = Object.entries(where).map(([name, condition]) => {
    if (name === "and" || name === "or") {
      const members = condition.map((member) => predicateOf(call, kind, member));
      return (row) => members[name === "and" ? "every" : "some"]((test) => test(row));
    }
    if (name === "not") {
      const negated = predicateOf(call, kind, condition);
      return (row) => !negated(row);
    }
    if (name in relationsOf(kind)) {
      const [relation] = follow(call, kind, [name]);
      const { count = { gt: 0 }, ...rest } = condition;
      const test = predicateOf(call, relation.target, rest);
      const [[operator, operand]] = Object.entries(count);
      return (row) => OPERATORS[operator](relatives(call, row, relation).filter(test).length, operand);
    }
    const [own, ...keys] = name.split(".");
    const field = fieldOf(call, kind, own);
    const [[operator, operand]] = Object.entries(condition);
    if (operator === "under" || operator === "over") return treePredicate(call, name, operator, operand);
    return (row) =>
      OPERATORS[operator](valueAt(row, field, keys), operator === "null" ? operand : storedValue(field, operand));
  });
  return (row) => tests.every((test) => test(row));
}

export const hasLiveness = (row, deleted) => deleted === "include" || isLive(row) === (deleted !== "only");

/** The rows that a list, an aggregate or a write by filter reaches. */
export function matching(call, { kind, under, where = {}, q, search = "", deleted }) {
  const meetsFilter = predicateOf(call, kind, where);
  const searched = viewOf(call, kind).filter(({ name }) => KINDS[kind].search?.includes(name));
  if (under) find(call, under, deleted);
  return rowsOf(call.world, kind)
    .filter((row) => sees(call, row) && hasLiveness(row, deleted) && meetsFilter(row))
    .filter((row) => !under || ancestorsOf(call.world, row).some(({ id }) => id === under))
    .filter((row) => !q || searched.some(({ name }) => TEXT_OPERATORS.contains(row[name], q)))
    .filter((row) =>
      searchable(search)
        .split(" ")
        .every((word) => !word || searched.some(({ name }) => searchable(row[name] ?? "").includes(word))),
    );
}

/** Orders by one path, such as `-label.name`. Nulls come last, and ties stay in creation order. */
export function orderOf(call, kind, sort) {
  const names = sort.replace(/^-/, "").split(".");
  const relations = follow(call, kind, names.slice(0, -1));
  const field = fieldOf(call, relations.at(-1)?.target ?? kind, names.at(-1));
  const step = (at, to) => at && (to.many ? { count: relatives(call, at, to).length } : relatives(call, at, to)[0]);
  const keyOf = (row) => relations.reduce(step, row)?.[field.name] ?? null;
  const ids = [...call.world.keys()];
  return (first, second) => {
    const [a, b] = [keyOf(first), keyOf(second)];
    if (a === b) return ids.indexOf(first.id) - ids.indexOf(second.id);
    if (a === null || b === null) return a === null ? 1 : -1;
    return compare(a, b) < 0 === sort.startsWith("-") ? 1 : -1;
  };
}
