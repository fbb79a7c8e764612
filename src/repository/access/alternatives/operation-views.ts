import type { Model } from "../../../model/graph/model.ts";
import type { NamedOperation } from "../../../model/graph/scopes.ts";
import { covers, widest } from "../../../model/roles/alternatives.ts";
import type { Role } from "../../../model/roles/role.ts";
import type { Alternatives, View } from "../../../query/sql/table-source.ts";

/** The views in which a command or a query may run. Its code may use any kind and any other operation. */
export function viewsForOperation(
  { kinds }: Model,
  { roles, viewOf, coversRows }: Alternatives,
  operation: NamedOperation,
  all: readonly NamedOperation[],
): View[] {
  const isCovered = (wide: Role, narrow: Role): boolean =>
    kinds.every((kind) => covers(wide, narrow, kind) && coversRows(wide, narrow, kind)) &&
    all.every((one) => wide.mayUse(one) || !narrow.mayUse(one));
  return widest(
    roles.filter((role) => role.mayUse(operation)),
    isCovered,
  ).map(viewOf);
}
