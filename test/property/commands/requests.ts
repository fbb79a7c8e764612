import qs from "qs";
import { KIND_NAMES, KINDS, kindOf, pluralOf, relationsOf } from "../model/kinds.ts";

// A request is `{ method, path, query, body, ifMatch }`, with the model's ids. `query` is an object of texts.

export const collectionPath = ({ kind, under }) =>
  `/work/${under ? `${pluralOf(kindOf(under))}/${under}/` : ""}${pluralOf(kind)}`;

export const entityPath = (step) =>
  KINDS[step.kind].isSingle ? `/work/${step.kind}` : `${collectionPath(step)}/${step.id}`;

/** A write to the step's entity, or to a route below it. */
export const entityRequest = (step, method, below = "") => ({
  method,
  path: entityPath(step) + below,
  body: step.body,
  ifMatch: step.ifMatch,
});

const isRelation = (name) => KIND_NAMES.some((kind) => name in relationsOf(kind));
const isLogic = (name) => /(^|\.)(and|or|not)$/.test(name);

/** `{ tasks: { or: […] } }` as `{ "tasks.or": […] }`. */
function dotted(where, prefix = "") {
  const members = Object.entries(where).flatMap(([name, condition]) => {
    if (isRelation(name)) return Object.entries(dotted(condition, `${prefix}${name}.`));
    if (!isLogic(name)) return [[prefix + name, condition]];
    return [[prefix + name, Array.isArray(condition) ? condition.map((member) => dotted(member)) : dotted(condition)]];
  });
  return Object.fromEntries(members);
}

/** A step's filter in its `spelling`. One with logic, or with a blank that a parameter would leave out, goes as dotted JSON. */
export function filterQuery({ where, spelling, q, search }) {
  if (!where) return { q, search };
  const flat = dotted(where);
  const hasBlank = JSON.stringify(where).includes('""');
  if (spelling === "brackets" && !hasBlank)
    return { q, search, ...Object.fromEntries(new URLSearchParams(qs.stringify({ filter: where }))) };
  if (spelling !== "parameters" || hasBlank || Object.keys(flat).some(isLogic))
    return { q, search, filter: JSON.stringify(spelling === "nested" ? where : flat) };
  const parameters = Object.entries(flat).map(([name, comparison]) => {
    const [[operator, operand]] = Object.entries(comparison);
    return [operator === "eq" ? name : `${name}.${operator}`, String(operand)];
  });
  return { q, search, ...Object.fromEntries(parameters) };
}
