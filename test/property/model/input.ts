import { isDeepStrictEqual } from "node:util";
import { note, pathTo, refuse } from "./call.ts";
import { childKindsOf, KINDS, pluralOf, relationsOf } from "./kinds.ts";
import { fieldShownAs, storedValue, viewOf } from "./versions.ts";

/** The member by which a generated body names the entity that it would create. It is not sent. */
export const NAME = "$name";

/** As a new entity's `id`, it stands for one that the client makes as it sends the request. */
export const OWN_ID = "$own";

const NOT_FIELDS = [NAME, "id", "parentId", "version", "actions", "createdBy", "updatedBy"];

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** RFC 7396. */
function mergePatch(target, patch) {
  if (!isObject(patch)) return patch;
  const merged = isObject(target) ? { ...target } : {};
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) delete merged[name];
    else merged[name] = mergePatch(merged[name], value);
  }
  return merged;
}

/** The JSON fields of a kind and of its descendants, as `?overwrite=` names them. A mapped field is never merged. */
export const overwritableOf = (call, kind) => [
  ...viewOf(call, kind).flatMap(({ type, map, shownAs }) => (type === "json" && !map ? shownAs : [])),
  ...childKindsOf(kind).flatMap((child) => overwritableOf(call, child).map((name) => pathTo(pluralOf(child), name))),
];

export function requireOverwritable(call, { kind, overwrite = [] }) {
  if (overwrite.some((name) => !overwritableOf(call, kind).includes(name)))
    refuse(call, "invalid_query", "not overwritable");
}

/**
 * The stored values that a body gives. Objects are merged into the fields of `mergeInto`, if there is one, except for the
 * fields in `overwrite`.
 */
export function readValues(call, kind, body, at, mergeInto, overwrite = []) {
  const values = {};
  for (const [name, given] of Object.entries(body)) {
    if (NOT_FIELDS.includes(name) || name in relationsOf(kind)) continue;
    const field = fieldShownAs(call, kind, name);
    if (!field) refuse(call, "invalid_body", "unknown field", { path: pathTo(at, name) });
    else if (!field.derive && (!field.readOnly || call.isOwnCode))
      Object.assign(values, readValue(call, field, given, pathTo(at, name), !overwrite.includes(name) && mergeInto));
    const isMergedOtherwise = () => !isDeepStrictEqual(mergePatch(mergeInto[field.name], given), given);
    if (overwrite.includes(name) && mergeInto?.id && field && isMergedOtherwise())
      note(call, at === "" ? "overwrites" : "overwrites in a child");
  }
  return values;
}

/** The fields that an action takes, as the call knows them. */
export function inputFieldsOf(call, kind, action) {
  const { input = [], optionalInput = [] } = KINDS[kind].lifecycle.actions[action];
  return viewOf(call, kind)
    .filter(({ name }) => input.includes(name) || optionalInput.includes(name))
    .map((field) => ({ ...field, isRequired: input.includes(field.name) }));
}

/** An action takes only its own input, which may be read-only. An object is stored whole. */
export function readActionInput(call, kind, action, body = {}) {
  const fields = inputFieldsOf(call, kind, action);
  for (const path of Object.keys(body))
    if (!fields.some(({ shownAs }) => shownAs === path)) refuse(call, "invalid_body", "unknown field", { path });
  const values = {};
  for (const field of fields) {
    const path = field.shownAs;
    if (field.isRequired && body[path] == null) refuse(call, "invalid_body", "required", { path });
    else if (path in body) Object.assign(values, readValue(call, field, body[path], path));
  }
  return values;
}

function readValue(call, field, given, path, mergeInto) {
  const invalid = () => refuse(call, "invalid_body", "invalid value", { path });
  if (given === null) return field.default === null ? { [field.name]: null } : invalid();
  if (field.map && !field.map.accepts(given)) return invalid();
  const merges = mergeInto && field.type === "json" && !field.map;
  const value = merges ? mergePatch(mergeInto[field.name], given) : storedValue(field, given);
  if (field.valid && !field.valid(value)) return invalid();
  return { [field.name]: field.transform ? field.transform(value) : value };
}

/** What a whole entity leaves out goes back to its default, unless the client couldn't have given it. */
export function readWhole(call, kind, body, at) {
  const values = readValues(call, kind, body, at);
  for (const field of viewOf(call, kind)) {
    if (field.shownAs in body || field.derive || field.readOnly || field.name === KINDS[kind].lifecycle?.field)
      continue;
    if (!("default" in field)) refuse(call, "invalid_body", "required", { path: pathTo(at, field.shownAs) });
    else if (field.default !== undefined) values[field.name] = field.default;
  }
  return values;
}
