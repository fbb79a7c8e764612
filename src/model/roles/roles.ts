import type { Model } from "../graph/model.ts";
import { collectionName, type NamedOperation } from "../graph/scopes.ts";
import { LruCache } from "../lru-cache.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";
import { grantMistake } from "./grant.ts";
import { buildRole, type Role, type RoleDeclaration } from "./role.ts";

/** The application's roles. Each is checked at start-up, and built when a credential first has it. */
export class Roles {
  readonly #stored: Model;
  readonly #built = new LruCache<Role>(1_000);
  #declared: ReadonlyMap<string, RoleDeclaration> | undefined;

  constructor(stored: Model) {
    this.#stored = stored;
  }

  get names(): string[] {
    return [...(this.#declared?.keys() ?? [])];
  }

  declare(roles: Readonly<Record<string, RoleDeclaration>>, operations: readonly NamedOperation[] = []): void {
    if (this.#declared) throw new Error("Declare all roles in one call of roles().");
    if (!isRecord(roles))
      throw new Error('roles() takes an object, such as { clerk: { "sales.orders": { can: ["read"] } } }.');
    for (const [name, declaration] of Object.entries(roles)) {
      const mistake = roleMistake(this.#stored, declaration, operations);
      if (mistake) throw new Error(`Role "${name}": ${mistake}`);
    }
    this.#declared = new Map(Object.entries(roles));
  }

  /** One that is not declared grants nothing. */
  get(name: string): Role {
    return (
      this.#built.get(name) ?? this.#built.set(name, buildRole(this.#stored, name, this.#declared?.get(name) ?? {}))
    );
  }
}

function roleMistake(
  { kinds }: Model,
  declaration: RoleDeclaration,
  operations: readonly NamedOperation[],
): string | undefined {
  if (!isRecord(declaration)) return 'it must be an object, such as { "sales.orders": { can: ["read"] } }.';
  const byName = new Map(kinds.map((kind) => [collectionName(kind), kind]));
  for (const [subject, grant] of Object.entries(declaration)) {
    const kind = byName.get(subject);
    const declared = operations.flatMap((one) => (one.subject === subject ? one.name : []));
    if (!kind && declared.length === 0) return unknownNameMessage("kind", subject, byName.keys());
    const mistake = grant === undefined ? undefined : grantMistake(kind, grant, declared);
    if (mistake) return `for ${subject}, ${mistake}`;
  }
  return undefined;
}
