import { type AnyEntity, declarationError, isEntity } from "../declare/declaration.ts";
import { relationName } from "../declare/ref.ts";
import { prefixOf } from "../storage/id.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { fieldOf, type Kind, type Relation } from "./kind.ts";

export type Domains = Readonly<Record<string, readonly AnyEntity[]>>;

export interface Model {
  readonly kinds: readonly Kind[];
  /** By entity, by `name`, or by `domain.name` where two domains share a name. */
  kindOf(entity: AnyEntity | string): Kind;
  kindOfId(id: unknown): Kind | undefined;
}

interface Unlinked extends Kind {
  parent: Kind | undefined;
  readonly children: Kind[];
  readonly relations: Map<string, Relation>;
}

/** Links the declared entities into kinds, and checks what no single declaration can. */
export function buildModel(domains: Domains): Model {
  const kinds = Object.entries(domains).flatMap(([domain, entities]) => {
    checkDomain(domain, entities);
    return entities.map((entity) => unlinked(domain, entity));
  });
  checkDistinct(kinds, "prefix", (kind) => [kind.prefix], "Give one another prefix, and list each entity once.");
  checkDistinct(kinds, "table", (kind) => [kind.table], 'Give one a table of its own: table: "…".');
  checkDistinct(
    kinds,
    "route",
    (kind) => [kind.name, kind.plural].map((word) => `${kind.domain}/${word}`),
    "Rename one.",
  );

  const byEntity = new Map(kinds.map((kind) => [kind.entity, kind]));
  for (const kind of kinds) link(kind, byEntity);
  return modelOf(kinds);
}

export function modelOf(kinds: readonly Kind[]): Model {
  const byEntity = new Map(kinds.map((kind) => [kind.entity, kind]));
  const byPrefix = new Map(kinds.map((kind) => [kind.prefix, kind]));
  return {
    kinds,
    kindOf: (entity) => (typeof entity === "string" ? kindByName(kinds, entity) : kindByEntity(byEntity, entity)),
    kindOfId: (id) => byPrefix.get(prefixOf(id) ?? ""),
  };
}

function unlinked(domain: string, entity: AnyEntity): Unlinked {
  return {
    ...entity["~declaration"],
    entity,
    domain,
    fields: new Map(entity["~fields"].map((field) => [field.name, field])),
    parent: undefined,
    children: [],
    relations: new Map(),
  };
}

function link(kind: Unlinked, byEntity: ReadonlyMap<object, Unlinked>): void {
  const { parent: parentEntity } = kind.entity["~declaration"];
  if (parentEntity) {
    const parent = byEntity.get(parentEntity);
    if (parent?.domain !== kind.domain) {
      throw declarationError(kind.name, `add its parent "${parentEntity.name}" to the domain "${kind.domain}".`);
    }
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
}

function relate(kind: Unlinked, relation: Relation): void {
  const { target, type } = relation;
  const action = type === "children" && [target.name, target.plural].find((word) => kind.lifecycle?.actions[word]);
  if (action) throw declarationError(kind.name, `"${action}" names both an action and a child. Rename one.`);
  if (kind.fields.has(relation.name) || kind.relations.has(relation.name)) {
    throw declarationError(kind.name, `"${relation.name}" names both a relation and something else. Rename one.`);
  }
  kind.relations.set(relation.name, relation);
}

/** Routes that stand beside the domains. */
const RESERVED_DOMAINS = ["entities", "changes", "batch"];

function checkDomain(domain: string, entities: readonly unknown[]): void {
  if (!/^[a-z][a-zA-Z0-9-]*$/.test(domain) || RESERVED_DOMAINS.includes(domain)) {
    throw new Error(
      `Domain "${domain}": name it with letters, digits and dashes, and not ${RESERVED_DOMAINS.join(", ")}.`,
    );
  }
  if (!entities.every(isEntity)) throw new Error(`Domain "${domain}": list only results of entity().`);
}

function checkDistinct(kinds: readonly Kind[], what: string, claims: (kind: Kind) => string[], remedy: string): void {
  const owners = new Map<string, Kind>();
  for (const kind of kinds) {
    for (const claim of claims(kind)) {
      const owner = owners.get(claim);
      if (owner)
        throw declarationError(kind.name, `the ${what} "${claim}" is taken by ${qualifiedName(owner)}. ${remedy}`);
      owners.set(claim, kind);
    }
  }
}

export function qualifiedName(kind: Kind): string {
  return `${kind.domain}.${kind.name}`;
}

function kindByEntity(byEntity: ReadonlyMap<AnyEntity, Kind>, entity: AnyEntity): Kind {
  const kind = byEntity.get(entity);
  if (!kind) throw declarationError(entity.name, "it is in no domain. Add it to createApi({ domains }).");
  return kind;
}

function kindByName(kinds: readonly Kind[], name: string): Kind {
  const matches = kinds.filter((kind) => kind.name === name || qualifiedName(kind) === name);
  const [kind] = matches;
  if (!kind) throw new Error(unknownNameMessage("kind", name, kinds.map(qualifiedName)));
  if (matches.length > 1) throw new Error(`"${name}" is ambiguous. Use ${matches.map(qualifiedName).join(" or ")}.`);
  return kind;
}
