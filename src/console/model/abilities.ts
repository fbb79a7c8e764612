import { signInState } from "../state/session.ts";
import { operationsOn } from "./operations.ts";
import type { Kind } from "./outline.ts";

type Method = Kind["methods"][number];

/** Whether the API lists this operation or lifecycle action among the caller's. */
export const may = ({ domain, plural }: Kind, ability: string): boolean =>
  signInState.value.session?.me?.can[`${domain}.${plural}`]?.includes(ability) ?? false;

export const mayReach = (kind: Kind): boolean =>
  ["get", "list", "aggregate", "create"].some((one) => may(kind, one)) || operationsOn(kind, "collection").length > 0;

/** Whether the kind has the method, and the caller may use it. */
export const offers = (kind: Kind, method: Method): boolean => kind.methods.includes(method);

/** Whether the caller may import rows that create entities, rows that update them, or without `effect`, either. */
export function mayImport(kind: Kind, effect?: "create" | "update"): boolean {
  const creates = offers(kind, "createMany");
  const updates = offers(kind, "upsertMany");
  return effect ? { create: creates, update: updates }[effect] : creates || updates;
}

/** Whether the kind's entities are the tenant's members. */
export const holdsMembers = ({ domain, plural }: Kind): boolean =>
  signInState.value.session?.me?.members === `${domain}.${plural}`;

/** Whether the API reads and writes xlsx. */
export const takesWorkbooks = (): boolean => signInState.value.session?.outline?.workbooks ?? false;

/** The tenant's time zone. The operator has the browser's. */
export const timeZone = (): string | undefined => signInState.value.session?.me?.tenant.timeZone;
