import type { Kind } from "../graph/kind.ts";
import type { Model } from "../graph/model.ts";
import { collectionName, type NamedOperation } from "../graph/scopes.ts";
import type { Withholding } from "../graph/shown-model.ts";
import { memoize } from "../memoize.ts";
import { readsUnseenRows, type Sight } from "../rules/source-rows.ts";
import { comesFrom, type Place } from "../rules/sources.ts";
import { type Grant, mayRead, mayWrite, permissionsOf } from "./grant.ts";
import type { Permission } from "./permissions.ts";
import { buildWithholding } from "./withholding.ts";

/** Grants by `domain.plural`, and by domain for a domain's operations. */
export type RoleDeclaration = Readonly<Record<string, Grant | readonly Grant[] | undefined>>;

/** The same with one grant for each. */
export type SingleGrants = Readonly<Record<string, Grant | undefined>>;

/** What a role may do with one kind. Fields go by their stored names. */
export interface Rights {
  readonly permissions: readonly Permission[];
  readonly operations: readonly string[];
  readonly rows?: Grant["rows"];
  readonly withheld: readonly string[];
  /** The inputs that it may not change, the withheld ones among them. */
  readonly locked: readonly string[];
}

export interface Role extends Withholding {
  readonly name: string;
  /** Several, where it stands for all the roles of one caller. */
  readonly names: readonly string[];
  /** Set where it stands for several roles or grants. It then has no `rows` of its own. */
  readonly alternatives?: readonly Role[];
  /** Takes a stored kind or a shown one. */
  rightsTo(kind: Kind): Rights;
  mayUse(operation: NamedOperation): boolean;
  /** Whether a list of `readable` fields has this one, which is then shown whatever it comes from. */
  grantsByName(place: Place): boolean;
}

/** No request reaches the fields of a kind that has no entry, so they need not be listed. */
const NO_RIGHTS: Rights = { permissions: [], operations: [], withheld: [], locked: [] };

export function buildRole(stored: Model, name: string, declaration: SingleGrants): Role {
  const grantOf = (kind: Kind): Grant | undefined => declaration[collectionName(kind)];
  const sight: Sight = {
    allows: (kind, permission) => permissionsOf(grantOf(kind) ?? {}).includes(permission),
    isConfined: (kind) => grantOf(kind)?.rows !== undefined,
  };
  const grantsByName = ([kind, field]: Place): boolean => {
    const readable = grantOf(kind)?.readable;
    return Array.isArray(readable) && readable.includes(field.name);
  };
  const isSecret = ([kind, field]: Place): boolean =>
    !mayRead(kind, grantOf(kind) ?? {}, field.name) || readsUnseenRows([kind, field], sight);

  const rightsOf = memoize((kind: Kind): Rights => {
    const grant = grantOf(kind);
    if (!grant) return NO_RIGHTS;
    const own = [...kind.fields.values()].filter(({ name }) => name in kind.columns && name !== kind.lifecycle?.field);
    const withheld = own.filter((field) => comesFrom([kind, field], isSecret, grantsByName));
    const locked = own.filter(
      (field) => field.origin === "input" && (withheld.includes(field) || !mayWrite(kind, grant, field.name)),
    );
    return {
      permissions: permissionsOf(grant),
      operations: grant.operations ?? [],
      rows: grant.rows,
      withheld: withheld.map(({ name }) => name),
      locked: locked.map(({ name }) => name),
    };
  });
  return Object.assign(
    buildWithholding(stored, (kind) => rightsOf(kind).withheld),
    {
      name,
      names: [name],
      rightsTo: ({ entity }: Kind) => rightsOf(stored.kindOf(entity)),
      mayUse: ({ subject, name }: NamedOperation) => declaration[subject]?.operations?.includes(name) === true,
      grantsByName,
    },
  );
}
