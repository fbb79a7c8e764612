import { Problem } from "../model/problem.ts";
import { bearerToken } from "./credential.ts";
import { isSameSecret } from "./key-secret.ts";
import { isLocalStack, type LocalStackSettings } from "./local-stack.ts";

const SHORTEST_TOKEN = 32;
const FEWEST_DISTINCT_CHARACTERS = 10;

export function isWeakAdminToken(token: string): boolean {
  return token.length < SHORTEST_TOKEN || new Set(token).size < FEWEST_DISTINCT_CHARACTERS;
}

/** The admin token is all that guards every tenant, so a deployment with a weak one keeps the admin routes closed. */
export async function checkAdminToken(
  settings: LocalStackSettings & { readonly ADMIN_TOKEN?: string },
  authorization: string | undefined,
): Promise<void> {
  const token = settings.ADMIN_TOKEN;
  if (!token) throw new Problem("forbidden", "The admin routes are closed, because ADMIN_TOKEN is not set.");
  if (isWeakAdminToken(token) && !isLocalStack(settings)) {
    throw new Problem(
      "forbidden",
      `The admin routes are closed until ADMIN_TOKEN is ${SHORTEST_TOKEN} or more random characters.`,
    );
  }
  if (!(await isSameSecret(bearerToken(authorization), token))) {
    throw new Problem("unauthenticated", "The bearer token is not the admin token.");
  }
}
