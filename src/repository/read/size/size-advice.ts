import type { Method } from "../../../model/declare/options/operations.ts";

const FOR_A_LIST = "Ask for a smaller `limit`, fewer `fields`, or less in `include`.";

const BY_METHOD: Partial<Record<Method, string | null>> = {
  findById: "Read the entity at its own path, with fewer `fields` or less in `include`.",
  findManyById: "Ask for fewer ids, fewer `fields`, or less in `include`.",
  aggregate: "Ask for a smaller `limit`, or leave the long fields out of `groupBy` and the functions.",
  query: "Select fewer rows.",
  // It gives advice of its own.
  history: null,
};

/** How the caller of a method or a finder can ask for a smaller answer. It names only what that one accepts. */
export function sizeAdviceFor(method: string): string | null {
  return method in BY_METHOD ? (BY_METHOD[method as Method] ?? null) : FOR_A_LIST;
}
