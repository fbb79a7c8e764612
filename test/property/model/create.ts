import { allows, requireScope, sees } from "./access.ts";
import { pathTo, refuse } from "./call.ts";
import { NAME, readWhole } from "./input.ts";
import { childKindsOf, fieldsOf, KINDS, listsOf, pluralOf, referencesOf } from "./kinds.ts";
import { requireThawed } from "./lifecycle.ts";
import { withoutPosition } from "./order.ts";
import { isLive, rowsOf, store } from "./world.ts";

export function withDerived(row) {
  const derived = fieldsOf(row.kind).flatMap(([name, { derive }]) => (derive ? [[name, derive(row)]] : []));
  return { ...row, ...Object.fromEntries(derived) };
}

/** What an entity comes to point at must be live and in sight before the write. */
function requireTarget(call, id, path) {
  const target = call.before.get(id);
  if (!isLive(target)) refuse(call, "invalid_body", "missing reference", { path });
  else if (!sees(call, target, call.before)) refuse(call, "invalid_body", "hidden reference", { path });
  else return true;
}

export function requireReferences(call, row, previous, at) {
  for (const [name] of referencesOf(row.kind)) {
    if (row[name] !== null && row[name] !== previous?.[name]) requireTarget(call, row[name], pathTo(at, name));
  }
}

/** Reads a new entity with its inline children. This much can be judged without looking at any row. */
export function readDraft(call, kind, body, at) {
  const { lifecycle, fields } = KINDS[kind];
  requireScope(call, kind, "write");
  const defaults = Object.fromEntries(fieldsOf(kind).map(([name, field]) => [name, field.default ?? null]));
  const values = withDerived({ ...defaults, ...readWhole(call, kind, body, at), id: body[NAME], kind });
  if (lifecycle && values[lifecycle.field] !== fields[lifecycle.field].default && !allows(call, kind, "admin"))
    refuse(call, "forbidden", "later state");
  for (const [name] of fieldsOf(kind).filter(([name, { isSequence }]) => isSequence && body[name] != null)) {
    if (!Number.isInteger(body[name])) refuse(call, "invalid_body", "invalid value", { path: pathTo(at, name) });
    if (!allows(call, kind, "admin")) refuse(call, "forbidden", "brought number");
    values[name] = body[name];
  }
  const children = childKindsOf(kind).flatMap((child) =>
    (body[pluralOf(child)] ?? []).map((entry, place) =>
      readDraft(call, child, withoutPosition(child, entry), pathTo(at, pluralOf(child), place)),
    ),
  );
  const links = listsOf(kind).filter(([name, { link }]) => link && name in body);
  for (const [, { target }] of links) requireScope(call, target, "read");
  const linksOf = ([name, relation]) =>
    body[name].map((entry, place) => ({ relation, entry, at: pathTo(at, name, place) }));
  return { at, values: { ...values, parentId: body.parentId }, children, links: links.flatMap(linksOf) };
}

/** `parentId` is that of the path, or of the entity around it. Only a parent in the body has to be looked for. */
export function create(call, { at, values, children, links }, parentId) {
  const row = { ...values, parentId: parentId ?? values.parentId };
  if (parentId || (row.parentId && requireTarget(call, row.parentId, pathTo(at, "parentId")))) requireThawed(call, row);
  requireReferences(call, row, undefined, at);
  call.paths.set(row.id, at);
  store(call, "create", row);
  for (const child of children) create(call, child, row.id);
  for (const link of links) addLink(call, row.id, link);
  return row.id;
}

export const liveLinksOf = ({ world }, holder, { link }) =>
  rowsOf(world, "sticker").filter((one) => isLive(one) && one[link.near] === holder);

/** A link may be written by whoever may write its parent. */
export function requireLinkScope(call) {
  if (!allows(call, "sticker", "write")) requireScope(call, "task", "write");
}

/** The entry is the target, with a name for the link in case that is new. */
export function addLink(call, holder, { relation, entry, at }) {
  const { near, far } = relation.link;
  if (!requireTarget(call, entry.id, at) || liveLinksOf(call, holder, relation).some((one) => one[far] === entry.id))
    return;
  const row = { id: entry[NAME], kind: "sticker", note: null, position: null, [near]: holder, [far]: entry.id };
  requireLinkScope(call);
  requireThawed(call, row);
  store(call, "create", row);
}
