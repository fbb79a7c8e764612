import { GUARDING_METHODS } from "../../model/bypasses.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { type Field, isWritable } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import {
  nameOfPermission,
  offeredPermissions,
  type Permission,
  permissionsFor,
} from "../../model/roles/permissions.ts";
import type { CallerContext } from "../context.ts";
import type { View } from "./view.ts";

/** The operations and actions that the caller may use, by `domain.plural` or by domain, wherever there are any. */
export function abilitiesOf({
  model,
  view,
  caller,
  extensions,
}: Pick<CallerContext, "model" | "view" | "caller" | "extensions">): Record<string, string[]> {
  // A new root would be outside the caller's group.
  const leavesGroup = (kind: Kind, permission: Permission): boolean =>
    caller.group !== undefined && !kind.parent && permission.startsWith("create");
  const entries = model.kinds.map((kind) => {
    const allowed = offeredPermissions(kind).filter(
      (one) => view.allows(kind, one) && !leavesGroup(kind, one) && !isWithheld(view, kind, one),
    );
    return [collectionName(kind), allowed.map(nameOfPermission)] as const;
  });
  const abilities = new Map(entries.filter(([, allowed]) => allowed.length > 0));
  for (const { subject, name } of extensions.operations.all.filter((one) => !view.operationRefusal?.(one)))
    abilities.set(subject, [...(abilities.get(subject) ?? []), name]);
  return Object.fromEntries(abilities);
}

/** Whether overrides withhold every method that the permission is for. */
function isWithheld(view: View, kind: Kind, permission: Permission): boolean {
  const needed = permission === "createInAnyState" ? "create" : permission;
  const methods = GUARDING_METHODS.filter((one) => permissionsFor(one, nameOfPermission(needed)).includes(needed));
  return methods.length > 0 && methods.every((method) => view.bypassRefusal?.(kind, method));
}

/** The fields that the caller may read and write, under the names that it is shown, for the kinds of `abilitiesOf`. */
export function fieldRightsOf(
  callerContext: CallerContext,
): Record<string, { readable: string[]; writable: string[] }> {
  const { model, view } = callerContext;
  const abilities = abilitiesOf(callerContext);
  const namesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => name);
  const entries = model.kinds
    .filter((kind) => collectionName(kind) in abilities)
    .map((kind) => {
      const fields = [...view.shown(kind).fields.values()];
      const locked = view.role?.rightsTo(kind).locked ?? [];
      const writable = fields.filter((field) => isWritable(field) && !locked.includes(asStored(field).name));
      return [collectionName(kind), { readable: namesOf(fields), writable: namesOf(writable) }] as const;
    });
  return Object.fromEntries(entries);
}
