/** The differences from this release's types that the changelog lists. */
export type Announced =
  | `${string}.JWT_${"ORGANIZATION" | "TENANT" | "SUBJECT" | "SCOPES"}_CLAIM is gone`
  | `${string}.changes().data[].${"version" | "at" | "by"} gives another type`
  | `createApi().0.jwt.identify ${"is now required" | "has lost a value"}`
  // Only `entity()` makes an entity, and it gives these members.
  | `Transaction.lock().0.${"newId" | "singleId" | "schemas.id" | "schemas.row"} is now required`;
