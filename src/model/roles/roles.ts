import type { Model } from "../graph/model.ts";
import { Problem } from "../problem.ts";
import { buildRole, type Role, type RoleDeclaration } from "./role.ts";

/** The application's roles. Each is built when a credential first has it. */
export class Roles {
  readonly #stored: Model;
  readonly #built = new Map<string, Role>();
  #declared: ReadonlyMap<string, RoleDeclaration> | undefined;

  constructor(stored: Model) {
    this.#stored = stored;
  }

  get names(): string[] {
    return [...(this.#declared?.keys() ?? [])];
  }

  declare(roles: Readonly<Record<string, RoleDeclaration>>): void {
    if (this.#declared) throw new Error("Declare all roles in one call of roles().");
    this.#declared = new Map(Object.entries(roles));
  }

  /** Builds them all. It names a wrong one and no more, since whoever asks may have no credential. */
  check(): void {
    for (const name of this.names) {
      try {
        this.get(name);
      } catch (cause) {
        throw new Problem("misconfigured", `The role "${name}" is wrongly declared. The log says how.`, { cause });
      }
    }
  }

  /** One that is not declared grants nothing. */
  get(name: string): Role {
    const declaration = this.#declared?.get(name);
    if (!declaration) return buildRole(this.#stored, name, {});
    const role = this.#built.get(name) ?? buildRole(this.#stored, name, declaration);
    this.#built.set(name, role);
    return role;
  }
}
