import { isFieldName } from "../declare/check-declaration.ts";
import { ENTITY_SEGMENTS } from "../declare/check-field-options.ts";
import { declarationError } from "../declare/declaration.ts";
import { offers } from "../declare/options/operations.ts";
import { relationName } from "../declare/ref.ts";
import { checkTree } from "../rules/trees/tree.ts";
import { fieldOf, isToMany, type Kind, type Relation, referencesOf } from "./kind.ts";

export interface Unlinked extends Kind {
  parent: Kind | undefined;
  readonly children: Kind[];
  readonly relations: Map<string, Relation>;
  isListMember?: boolean;
}

/** A relation, and the kind that is to have it. */
type Claim = readonly [owner: Unlinked, relation: Relation];

/** Gives each kind its parent, its children and its relations. */
export function relateKinds(kinds: readonly Unlinked[]): void {
  const byEntity = new Map<object, Unlinked>(kinds.map((kind) => [kind.entity, kind]));
  for (const kind of kinds) relateForwards(kind, byEntity);

  // Those that `inverse` can rename come last, so that they are the ones to be blamed for a clash.
  const claims = [...kinds.flatMap(manyToManyClaims), ...kinds.flatMap(referrerClaims)];
  for (const [owner, relation] of claims) {
    if (!isFreeName(owner, relation.name)) throw nameTaken(owner, relation);
    relate(owner, relation);
  }
}

function relateForwards(kind: Unlinked, byEntity: ReadonlyMap<object, Unlinked>): void {
  const { parent: parentEntity } = kind.entity["~declaration"];
  if (parentEntity) {
    const parent = byEntity.get(parentEntity);
    if (parent?.domain !== kind.domain)
      throw declarationError(kind.name, `add its parent "${parentEntity.name}" to the domain "${kind.domain}".`);
    const field = fieldOf(kind, "parentId");
    kind.parent = parent;
    parent.children.push(kind);
    relate(kind, { name: "parent", type: "parent", target: parent, field });
    relate(parent, { name: kind.plural, type: "children", target: kind, field });
  }
  for (const field of kind.fields.values()) {
    if (!field.target) continue;
    const target = byEntity.get(field.target());
    if (!target) throw declarationError(kind.name, `add the entity that "${field.name}" refers to to a domain.`);
    relate(kind, { name: relationName(field.name), type: "reference", target, field });
  }
  checkTree(kind);
}

/** It must agree with `Referrers`, its type-level twin. */
function referrerClaims(kind: Kind): Claim[] {
  return referencesOf(kind).flatMap(({ field, target }): Claim[] => {
    const { name, hidden, inverse = target === kind ? false : kind.plural } = field;
    const obstacle = hidden ? "it is hidden" : !offers(kind, "findMany") && `${kind.plural} can't be listed`;
    if (obstacle && field.inverse)
      throw declarationError(kind.name, `"${name}" can't have an inverse, since ${obstacle}.`);
    if (obstacle || inverse === false) return [];
    return [[target as Unlinked, { name: inverse, type: "referrers", target: kind, field }]];
  });
}

function manyToManyClaims(kind: Kind): Claim[] {
  const toOne = [...kind.relations.values()].filter((relation) => !isToMany(relation));
  const ends = Object.entries(kind.manyToMany).map(([name, fieldName]) => ({
    ...(toOne.find(({ field }) => field.name === fieldName) as Relation),
    name,
  }));
  return ends.map(({ name, target, field }, at): Claim => {
    const near = ends[1 - at] as Relation;
    return [near.target as Unlinked, { name, type: "manyToMany", target, field: near.field, link: { kind, field } }];
  });
}

function isFreeName(owner: Kind, name: string): boolean {
  const isReserved = !isFieldName(name) || ENTITY_SEGMENTS.includes(name);
  return !isReserved && !owner.fields.has(name) && !owner.relations.has(name);
}

function nameTaken(owner: Kind, { name, link, target, field }: Relation): Error {
  const rival = owner.relations.get(name);
  if (!link && rival?.type === "referrers" && rival.target === target) {
    const both = `"${rival.field.name}" and "${field.name}" of "${target.name}"`;
    const choices = 'Give each ref() a name of its own with { inverse: "…" }, or none with { inverse: false }.';
    return declarationError(owner.name, `the name "${name}" for a relation is taken twice, by ${both}. ${choices}`);
  }
  const remedy = link
    ? `Choose another in the manyToMany of "${link.kind.name}".`
    : `In "${target.name}", give the ref() of "${field.name}" another with { inverse: "…" }, or none with { inverse: false }.`;
  return declarationError(
    owner.name,
    `the name "${name}" for a relation is taken, reserved or not camelCase. ${remedy}`,
  );
}

function relate(kind: Unlinked, relation: Relation): void {
  if (kind.fields.has(relation.name) || kind.relations.has(relation.name))
    throw declarationError(kind.name, `"${relation.name}" names both a relation and something else. Rename one.`);
  kind.relations.set(relation.name, relation);
  if (isToMany(relation)) (relation.target as Unlinked).isListMember = true;
}
