/** The differences from this release's types that the changelog lists. */
export type Announced =
  | `${string}.JWT_${"ORGANIZATION" | "TENANT" | "SUBJECT" | "SCOPES"}_CLAIM is gone`
  | `${string}.changes().data[].${"version" | "at" | "by"} gives another type`
  | `createApi().0.jwt.identify ${"is now required" | "has lost a value"}`;
