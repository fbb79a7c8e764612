import { type AnyEntity, declarationError, isEntity } from "../declare/declaration.ts";
import { checkActions } from "../input/action.ts";
import { refuseCircles } from "../rules/circles.ts";
import { suggestionsOf } from "../rules/copies.ts";
import { inheritedHiddenFields } from "../rules/inherited-hiding.ts";
import { prefixOf } from "../storage/id.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { checkNames } from "./check-names.ts";
import type { Kind } from "./kind.ts";
import { relateKinds, type Unlinked } from "./relate-kinds.ts";

export type Domains = Readonly<Record<string, readonly AnyEntity[]>>;

export interface Model {
  readonly kinds: readonly Kind[];
  /** By entity, by `name`, or by `domain.name` where two domains share a name. */
  kindOf(entity: AnyEntity | string): Kind;
  kindOfId(id: unknown): Kind | undefined;
}

/** Links the declared entities into kinds, and checks what no single declaration can. */
export function buildModel(domains: Domains): Model {
  for (const [domain, entities] of Object.entries(domains)) checkDomain(domain, entities);
  const declared = linkKinds(domains, new Map());
  // Only linked kinds tell what a field comes from, and a hidden field has a bearing on the links.
  const inherited = inheritedHiddenFields(declared);
  return modelOf(inherited.size === 0 ? declared : linkKinds(domains, inherited));
}

function linkKinds(domains: Domains, alsoHidden: ReadonlyMap<AnyEntity, readonly string[]>): Kind[] {
  const kinds = Object.entries(domains).flatMap(([domain, entities]) =>
    entities.map((entity) => unlinked(domain, entity, alsoHidden.get(entity))),
  );
  checkDistinct(kinds, "prefix", (kind) => [kind.prefix], "Give one another prefix, and list each entity once.");
  checkDistinct(kinds, "table", (kind) => [kind.table], 'Give one a table of its own: table: "…".');
  checkDistinct(
    kinds,
    "route",
    (kind) => [kind.name, kind.plural].map((word) => `${kind.domain}/${word}`),
    "Rename one.",
  );

  relateKinds(kinds);
  refuseCircles(kinds);
  for (const kind of kinds) {
    checkNames(kind);
    checkActions(kind);
    suggestionsOf(kind);
  }
  return kinds;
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

export function unlinked(domain: string, entity: AnyEntity, alsoHidden: readonly string[] = []): Unlinked {
  const fields = entity["~fields"].map((field) =>
    alsoHidden.includes(field.name) ? { ...field, hidden: true } : field,
  );
  return {
    ...entity["~declaration"],
    entity,
    domain,
    hidden: [...entity["~declaration"].hidden, ...alsoHidden],
    fields: new Map(fields.map((field) => [field.name, field])),
    parent: undefined,
    children: [],
    relations: new Map(),
  };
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
