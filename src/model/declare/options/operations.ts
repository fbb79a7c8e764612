/** What an entity can be declared not to offer. `bulk` is update and delete by filter. */
export const OPERATIONS = [
  "list",
  "aggregate",
  "history",
  "create",
  "update",
  "delete",
  "restore",
  "purge",
  "bulk",
] as const;

export type Operation = (typeof OPERATIONS)[number];

/** What a role can be granted. `get` reads by id. `createInAnyState` lets a new entity start in a later state. */
export const ABILITIES = ["get", ...OPERATIONS, "createInAnyState"] as const;

export const PRESETS = { readOnly: ["create", "update", "delete"], appendOnly: ["update", "delete"] } as const;

export type OfferedOperations = keyof typeof PRESETS | { readonly except: readonly Operation[] };

export type WithheldBy<X> = X extends keyof typeof PRESETS
  ? (typeof PRESETS)[X][number]
  : X extends { readonly except: readonly (infer Withheld)[] }
    ? Withheld
    : never;

export function withheldBy(offered: OfferedOperations | undefined): readonly Operation[] {
  return typeof offered === "string" ? PRESETS[offered] : (offered?.except ?? []);
}

/** The operations that each repository method needs. Without one of them, the method and its routes are gone. */
export const REQUIRED_OPERATIONS = {
  findById: [],
  findManyById: [],
  query: [],
  findOne: ["list"],
  findMany: ["list"],
  findByExample: ["list"],
  exists: ["list"],
  count: ["list"],
  aggregate: ["aggregate"],
  history: ["history"],
  blank: ["create"],
  create: ["create"],
  createMany: ["create"],
  upsert: ["create", "update"],
  upsertMany: ["create", "update"],
  replace: ["update"],
  update: ["update"],
  increment: ["update"],
  act: ["update"],
  updateMany: ["update", "bulk"],
  delete: ["delete"],
  deleteMany: ["delete", "bulk"],
  restore: ["delete", "restore"],
  purge: ["delete", "purge"],
} as const satisfies Record<string, readonly Operation[]>;

export type Method = keyof typeof REQUIRED_OPERATIONS;

export const METHODS = Object.keys(REQUIRED_OPERATIONS) as readonly Method[];

/** The methods that one entity's relation has, besides the finders of its members. */
export const LIST_METHODS = ["findOne", "findMany", "findByExample", "exists", "count", "aggregate"] as const;

export function offers({ withheld }: { readonly withheld: readonly Operation[] }, method: Method): boolean {
  return !REQUIRED_OPERATIONS[method].some((operation) => withheld.includes(operation));
}
