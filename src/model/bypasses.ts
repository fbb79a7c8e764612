import type { Method } from "./declare/options/operations.ts";

// An override is taken to guard what its method does. Every other way in which a client can do the same is a bypass.

type Effect = "read" | "history" | "create" | "update" | "act" | "delete" | "purge" | "restore";

/** What an override guards. The methods that are missing here have no route, or give nothing that is stored. */
const GUARDED = {
  findById: ["read"],
  findMany: ["read"],
  findByExample: ["read"],
  aggregate: ["read"],
  history: ["history"],
  create: ["create"],
  createMany: ["create"],
  upsert: ["create", "update"],
  upsertMany: ["create", "update"],
  replace: ["update"],
  update: ["update"],
  increment: ["update"],
  updateMany: ["update"],
  act: ["act"],
  delete: ["delete"],
  deleteMany: ["delete"],
  purge: ["purge"],
  restore: ["restore"],
} as const satisfies Partial<Record<Method, readonly Effect[]>>;

export type GuardingMethod = keyof typeof GUARDED;

export const GUARDING_METHODS = Object.keys(GUARDED) as readonly GuardingMethod[];

/** What a client can do in each way. A write reads too if it answers with a stored entity, or takes a filter. */
const EFFECTS = {
  ...GUARDED,
  history: ["history", "read"],
  upsert: ["create", "update", "read"],
  upsertMany: ["create", "update", "read"],
  replace: ["update", "read"],
  update: ["update", "read"],
  increment: ["update", "read"],
  updateMany: ["update", "read"],
  act: ["update", "read"],
  deleteMany: ["delete", "read"],
  purge: ["delete", "purge"],
  restore: ["restore", "read"],
  finders: ["read"],
  relations: ["read"],
  asOf: ["history", "read"],
  changes: ["history", "read"],
  nestedCreate: ["create"],
  nestedUpdate: ["update"],
  nestedDelete: ["delete"],
  cascadeDelete: ["delete"],
  cascadePurge: ["delete", "purge"],
  cascadeRestore: ["restore"],
} as const satisfies Record<string, readonly Effect[]>;

/** A way in which a client reaches an entity: a method that a route calls, or a path that calls no method of its kind. */
export type Way = keyof typeof EFFECTS;

export const WAYS = Object.keys(EFFECTS) as readonly Way[];

/** The ways that are not methods, as a message names them. */
export const INDIRECT_WAYS: Readonly<Record<Exclude<Way, GuardingMethod>, string>> = {
  finders: "Calling a finder",
  relations: "Reading through a relation",
  asOf: "Reading with asOf",
  changes: "Following changes",
  nestedCreate: "Creating in another entity's body",
  nestedUpdate: "Updating in another entity's body",
  nestedDelete: "Deleting in another entity's body",
  cascadeDelete: "Deleting with an ancestor",
  cascadePurge: "Purging with an ancestor",
  cascadeRestore: "Restoring with an ancestor",
};

const ERASING_IF_HARD: readonly Way[] = ["delete", "deleteMany", "nestedDelete"];

export function bypasses(way: Way, overridden: GuardingMethod, deletion: "soft" | "hard"): boolean {
  const effects: readonly Effect[] = EFFECTS[way];
  const erases = deletion === "hard" && ERASING_IF_HARD.includes(way);
  return GUARDED[overridden].some((effect) => effects.includes(effect) || (erases && effect === "purge"));
}

/** The way that a client takes to use a method or a finder. Nothing can withhold `blank` and `query`. */
export function wayOf(method: string): Way | undefined {
  if (method.startsWith("searchBy")) return "finders";
  if (["findOne", "findManyById", "exists", "count"].includes(method)) return "findMany";
  return GUARDING_METHODS.find((one) => one === method);
}
