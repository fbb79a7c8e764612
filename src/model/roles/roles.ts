import type { Caller } from "../caller.ts";
import { PUBLIC } from "../caller.ts";
import type { Model } from "../graph/model.ts";
import { collectionName, type NamedOperation } from "../graph/scopes.ts";
import { LruCache } from "../lru-cache.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";
import { combineRoles, countAlternatives, MOST_ALTERNATIVES, singleGrantsOf } from "./alternatives.ts";
import { grantMistake } from "./grant.ts";
import { EVERYTHING, manageMistake, type Powers, powersOf, type RoleSetting, type WrittenRole } from "./powers.ts";
import { buildRole, type Role } from "./role.ts";

/** The role of whoever signs a tenant up. An application with members has it, as `"*"`, unless it declares it. */
export const OWNER = "owner";

/** The application's roles. Each is checked at start-up, and built when a credential first has it. */
export class Roles {
  readonly #stored: Model;
  readonly #built = new LruCache<Role>(1_000);
  readonly #combined = new LruCache<Role>(1_000);
  readonly #setting: RoleSetting;
  readonly #powers = new LruCache<Powers>(1_000);
  #declared: ReadonlyMap<string, WrittenRole> | undefined;

  constructor(stored: Model, setting: RoleSetting = { operations: () => [] }) {
    this.#stored = stored;
    this.#setting = setting;
  }

  get names(): string[] {
    return [...new Set([...(this.#setting.members ? [OWNER] : []), ...(this.#declared?.keys() ?? [])])];
  }

  declare(roles: Readonly<Record<string, WrittenRole>>, operations: readonly NamedOperation[] = []): void {
    if (this.#declared) throw new Error("Declare all roles in one call of roles().");
    if (!isRecord(roles))
      throw new Error('roles() takes an object, such as { clerk: { "sales.orders": { can: ["read"] } } }.');
    for (const [name, declaration] of Object.entries(roles)) {
      const mistake = roleMistake(this.#stored, declaration, operations) ?? publicMistake(name, declaration);
      if (mistake) throw new Error(`Role "${name}": ${mistake}`);
    }
    this.#declared = new Map(Object.entries(roles));
  }

  /** One that is not declared grants nothing. */
  get(name: string): Role {
    const known = this.#built.get(name);
    if (known) return known;
    const each = singleGrantsOf(this.powersOf(name).grants).map((grants) => buildRole(this.#stored, name, grants));
    return this.#built.set(name, each.length > 1 ? combineRoles(this.#stored, [name], each) : (each[0] as Role));
  }

  /** All of a caller's roles as one. Nothing for a caller that has only scopes. */
  of({ role, roles = role === undefined ? undefined : [role] }: Pick<Caller, "role" | "roles">): Role | undefined {
    if (!roles) return undefined;
    if (roles.length <= 1) return this.get(roles[0] ?? "");
    const names = [...new Set(roles)].sort();
    const key = JSON.stringify(names);
    const alternatives = (): Role[] => names.map((name) => this.get(name)).flatMap((one) => one.alternatives ?? one);
    return this.#combined.get(key) ?? this.#combined.set(key, combineRoles(this.#stored, names, alternatives()));
  }

  powersOf(name: string): Powers {
    const written = this.#declared?.get(name) ?? (name === OWNER && this.#setting.members ? EVERYTHING : {});
    return this.#powers.get(name) ?? this.#powers.set(name, powersOf(this.#stored, written, this.#setting));
  }
}

function publicMistake(name: string, written: WrittenRole): string | undefined {
  if (name !== PUBLIC || (written !== EVERYTHING && !written.manage?.length)) return undefined;
  return `every request with no credential has this role, so it can't be "*" or manage anything.`;
}

function roleMistake(
  { kinds }: Model,
  written: WrittenRole,
  operations: readonly NamedOperation[],
): string | undefined {
  if (written === EVERYTHING) return undefined;
  if (!isRecord(written)) return 'it must be an object, such as { "sales.orders": { can: ["read"] } }, or "*".';
  const { manage, ...declaration } = written;
  const byName = new Map(kinds.map((kind) => [collectionName(kind), kind]));
  for (const [subject, grant] of Object.entries(declaration)) {
    const kind = byName.get(subject);
    const declared = operations.flatMap((one) => (one.subject === subject ? one.name : []));
    if (!kind && declared.length === 0) return unknownNameMessage("kind", subject, byName.keys());
    const mistake = (grant === undefined ? [] : [grant].flat())
      .map((one) => grantMistake(kind, one, declared))
      .find((one) => one !== undefined);
    if (mistake) return `for ${subject}, ${mistake}`;
  }
  const count = countAlternatives(declaration);
  if (count > MOST_ALTERNATIVES)
    return `its lists of grants can be combined in ${count} ways, and at most ${MOST_ALTERNATIVES} are allowed. Divide it into several roles.`;
  return manageMistake(manage);
}
