import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { READING } from "../../model/roles/permissions.ts";
import type { Viewer } from "../../repository/access/view.ts";
import { coversFields, unconfinedGrants } from "./covering-grants.ts";
import { hiddenFrom, rolesOf } from "./granting.ts";
import { confinementsOf, type Declared } from "./holder.ts";

/** Whether a manager's roles and access rules let it read every row and field of the kind, and their history. */
export function readsWhole(declared: Declared, manager: Viewer, kind: Kind): boolean {
  const grants = rolesOf(declared, manager).flatMap((role) => unconfinedGrants(role, kind));
  const needed = READING.filter((permission) => permission !== "aggregate");
  return (
    needed.every((permission) => grants.some((grant) => coversFields(kind, grant, {}, permission))) &&
    [...ancestorsOf(kind), kind].every((ruled) => confinementsOf(declared, ruled, manager.caller).length === 0) &&
    hiddenFrom(declared, manager, kind).length === 0
  );
}
