import { actingAs } from "../../model/caller.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { grants } from "../../model/graph/scopes.ts";
import type { Withholding } from "../../model/graph/shown-model.ts";
import { LruCache } from "../../model/lru-cache.ts";
import { memoize } from "../../model/memoize.ts";
import { combineWithholdings, grantsAnything } from "../../model/roles/alternatives.ts";
import type { Role } from "../../model/roles/role.ts";
import type { Roles } from "../../model/roles/roles.ts";
import { buildWithholding } from "../../model/roles/withholding.ts";
import { type Sight, seesAll, sourceRowsOf } from "../../model/rules/source-rows.ts";
import { comesFrom, isRevealed, type Place } from "../../model/rules/sources.ts";
import { isRecord } from "../../model/values/json.ts";
import type { ApiDefinition } from "../context.ts";
import type { Viewer } from "./view.ts";

/** The rollups and copies that depend on who asks, and the withholdings that callers have needed so far. */
const rulesOf = memoize((model: Model) => ({
  guarded: model.kinds.flatMap((kind) =>
    [...kind.fields.values()].flatMap((field) => {
      const rows = !isRevealed([kind, field]) && sourceRowsOf([kind, field]);
      return rows ? { field, rows, name: `${kind.prefix}.${field.name}` } : [];
    }),
  ),
  built: memoize((_role: Role | Model) => new LruCache<Withholding>(100)),
}));

/**
 * What the caller's role withholds, and what is computed from entities that its scopes, group or access rules keep
 * from it. Callers who lack the same fields share the result, and so the models that are built from it.
 */
export function withholdingFor(
  definition: ApiDefinition & { roles: Roles },
  viewer: Viewer,
  role = definition.roles.of(viewer.caller),
): Withholding | undefined {
  const { model } = definition;
  const { guarded, built } = rulesOf(model);
  // An access rule may confine only some of the caller's roles.
  const byRole = (role?.names ?? [undefined]).map((name) => {
    const sight = sightOf(definition, { ...viewer, caller: actingAs(viewer.caller, name === undefined ? [] : [name]) });
    return guarded.filter(({ rows }) => !seesAll(rows, sight));
  });
  if (byRole.every((unseen) => unseen.length === 0)) return role;
  const [unseen = []] = byRole;
  const known = built(role ?? model);
  const key = byRole.map((fields) => fields.map(({ name }) => name).join()).join(";");
  const { alternatives } = role ?? {};
  if (alternatives) {
    const combine = (): Withholding => {
      const each = alternatives.map((one) => [one, withholdingFor(definition, viewer, one) ?? one] as const);
      return combineWithholdings(model, (kind) =>
        each.flatMap(([one, { withheldFrom }]) => (grantsAnything(one.rightsTo(kind)) ? [withheldFrom(kind)] : [])),
      );
    };
    return known.get(key) ?? known.set(key, combine());
  }

  const isUnseen = ([, field]: Place): boolean => unseen.some((one) => one.field === field);
  const isReleased = (place: Place): boolean => isRevealed(place) || role?.grantsByName(place) === true;
  const namesIn = (kind: Kind): string[] => {
    const computed = [...kind.fields.values()].filter((field) => comesFrom([kind, field], isUnseen, isReleased));
    return [...new Set([...(role?.rightsTo(kind).withheld ?? []), ...computed.map(({ name }) => name)])];
  };
  return known.get(key) ?? known.set(key, buildWithholding(model, namesIn));
}

function sightOf({ extensions }: ApiDefinition, { caller, hasOnlyRole }: Viewer): Sight {
  const confines = (access: (given: typeof caller) => unknown): boolean => {
    try {
      const where = access(caller);
      return !isRecord(where) || Object.keys(where).length > 0;
    } catch {
      // The request may not reach that kind at all. One that does will report the error.
      return true;
    }
  };
  return {
    allows: (kind) =>
      (hasOnlyRole === true && (caller.roles ?? caller.role) !== undefined) || grants(caller.scopes, kind, "read"),
    isConfined: (kind) => extensions.of(kind).some(({ access }) => access !== undefined && confines(access)),
    isInOneGroup: caller.group !== undefined,
  };
}
