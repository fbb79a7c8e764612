import { addEntry } from "../api/add-entry.ts";
import { RUNTIMES } from "../api/runtimes.ts";
import { requireMail } from "../http/mail.ts";
import type { App } from "../repository/types/app-types.ts";
import { deleteExpired, requireTables } from "./database.ts";
import { describeSignIn } from "./describe.ts";
import { serveSignIn } from "./serve.ts";
import { checkSignInOptions, readSignInSettings, type SignInOptions } from "./settings.ts";
import { TokenVerifier } from "./tokens.ts";

/**
 * Lets people sign up and sign in under `/auth`, and has the API accept their JWTs. The application's schema must export
 * the tables of `kindred-api/sign-in/tables`. Call this before you mount the API in another app. It gives the API back.
 *
 * @example
 * createSignIn(api, { password: false });
 */
export function createSignIn<A extends App>(api: A, options: SignInOptions = {}): A {
  const runtime = RUNTIMES.get(api);
  if (!runtime) throw new Error("createSignIn takes what createApi gave.");
  if (runtime.entries.some(({ name }) => name === "sign-in"))
    throw new Error("createSignIn was called twice for one API.");
  if (!runtime.people)
    throw new Error("createSignIn needs the option `members` of createApi, which says what a person may do.");
  checkSignInOptions(options);
  const tokens = new TokenVerifier();
  addEntry(runtime, {
    name: "sign-in",
    paths: { auth: serveSignIn(runtime, options, tokens) },
    checkSettings: async (settings, databases) => {
      requireMail(runtime, settings, "Sign-in");
      readSignInSettings(settings);
      await requireTables(databases);
    },
    describePaths: () => describeSignIn(options),
    personOf: (token, settings, databases) => tokens.personOf(token, settings, databases),
    onSchedule: (_settings, databases) => deleteExpired(databases),
  });
  return api;
}
