import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import { READING } from "../../model/roles/permissions.ts";
import type { Viewer } from "../../repository/access/view.ts";
import { meets, type Need, unconfinedGrants } from "./covering-grants.ts";
import { confinementsOf, type Declared } from "./holder.ts";
import { hiddenOnSomeRows, standingsOf } from "./standings.ts";

const NEEDS = READING.flatMap((permission): Need | [] => (permission === "aggregate" ? [] : { grant: {}, permission }));

/** Whether a manager's roles and access rules let it read every row and field of the kind, and their history. */
export function readsWhole(declared: Declared, manager: Viewer, kind: Kind): boolean {
  const unconfined = standingsOf(declared, manager).filter(({ caller }) =>
    [...ancestorsOf(kind), kind].every((ruled) => confinementsOf(declared, ruled, caller).length === 0),
  );
  return NEEDS.every((need) =>
    unconfined.some(
      (standing) =>
        unconfinedGrants(standing.powers, kind).some((grant) => meets(kind, grant, need)) &&
        hiddenOnSomeRows(declared, standing, kind, need).length === 0,
    ),
  );
}
