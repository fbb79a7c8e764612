import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind, Relation } from "../../model/graph/kind.ts";
import { type Model, modelOf } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { actionsFor, listChangesFor, mayFollow } from "./access.ts";
import type { Audience } from "./audience.ts";

/**
 * The model that a document is written from. It has only the kinds, relations and actions that the audience may use,
 * and a field that the audience may not change is read-only in it. A `parent` may be a kind that it doesn't list.
 */
export function describedModel(audience: Audience): Model {
  const { shown, can } = audience;
  const isReachable = (kind: Kind): boolean => collectionName(kind) in can;
  const relationsOf = (kind: Kind): Relation[] =>
    [...kind.relations.values()].filter(
      (one) => isReachable(one.target) && (mayFollow(audience, one) || listChangesFor(audience, one).length > 0),
    );
  // A many-to-many list needs no scope for its links, so their kind is described for the list's sake.
  const links = shown.kinds
    .filter(isReachable)
    .flatMap(relationsOf)
    .map(({ link }) => link?.kind);
  const listed = shown.kinds.filter((kind) => isReachable(kind) || links.includes(asStored(kind)));
  const described = new Map(listed.map((kind) => [kind, narrowKind(audience, kind, isReachable(kind))]));
  for (const [original, kind] of described) {
    kind.children.push(...original.children.flatMap((child) => described.get(child) ?? []));
    for (const relation of relationsOf(original)) {
      const target = described.get(relation.target) as Kind;
      kind.relations.set(relation.name, { ...relation, target, stored: asStored(relation) });
    }
  }
  return modelOf([...described.values()]);
}

interface Unlinked extends Kind {
  readonly children: Kind[];
  readonly relations: Map<string, Relation>;
}

function narrowKind(audience: Audience, kind: Kind, isReachable: boolean): Unlinked {
  const stored = asStored(kind);
  const locked = audience.view.role?.rightsTo(stored).locked ?? [];
  const narrowField = (field: Field): Field =>
    locked.includes(asStored(field).name) ? { ...field, readOnly: true, stored: asStored(field) } : field;
  const fields = [...kind.fields.values()].filter(({ origin, target }) => isReachable || origin === "key" || target);
  const names = fields.map(({ name }) => name);
  const granted = actionsFor(audience, kind);
  const actions = Object.entries(kind.lifecycle?.actions ?? {}).filter(([name]) => granted.includes(name));
  return {
    ...kind,
    stored,
    fields: new Map(fields.map((field) => [field.name, narrowField(field)])),
    unique: kind.unique.filter((key) => key.every((name) => names.includes(name))),
    lifecycle: isReachable && kind.lifecycle ? { ...kind.lifecycle, actions: Object.fromEntries(actions) } : undefined,
    children: [],
    relations: new Map(),
  };
}
