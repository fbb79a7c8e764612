import type { BetterAuthOptions } from "better-auth/minimal";
import * as v from "valibot";
import type { Settings } from "../http/settings.ts";
import { FLAG, FUNCTION, optionMistake, optionsOf } from "../model/declare/option-schemas.ts";
import { Problem } from "../model/problem.ts";

export type SocialProviders = NonNullable<BetterAuthOptions["socialProviders"]>;

/** As a method, the function may take an application's own, wider settings. */
interface FromSettings {
  read(settings: Settings): SocialProviders;
}

/**
 * What `createSignIn` takes.
 *
 * @example
 * const linksOnly: SignInOptions = { password: false };
 */
export interface SignInOptions {
  /** With `false`, people sign in only by a link or a social provider, and no password is ever hashed. */
  readonly password?: boolean;
  /** Better Auth's option of the same name. Give a function to read the providers' secrets from the environment. */
  readonly socialProviders?: SocialProviders | FromSettings["read"];
}

export interface SignInSettings extends Settings {
  /** Signs cookies, and encrypts the key that signs JWTs. */
  readonly SIGN_IN_SECRET?: string;
  /** How many attempts one address may make at one path before it must wait a minute: 20 unless set. */
  readonly SIGN_IN_ATTEMPTS?: string | number;
}

const PROVIDERS = v.union(
  [FUNCTION, v.looseObject({})],
  "Must be like (env) => ({ github: { clientId, clientSecret } }).",
);
const OPTIONS = optionsOf("{ socialProviders }", {}, { password: FLAG, socialProviders: PROVIDERS });

export function checkSignInOptions(options: unknown): void {
  const mistake = optionMistake(OPTIONS, options);
  if (mistake) throw new Error(`createSignIn(): ${mistake}`);
}

export function socialProvidersOf({ socialProviders = {} }: SignInOptions, settings: Settings): SocialProviders {
  return typeof socialProviders === "function" ? socialProviders(settings) : socialProviders;
}

/** Throws if a setting is missing or wrong. */
export function readSignInSettings(settings: SignInSettings): { secret: string; attempts: number } {
  const { SIGN_IN_SECRET: secret = "", SIGN_IN_ATTEMPTS: attempts = 20 } = settings;
  if (secret.length < 32)
    throw new Problem(
      "misconfigured",
      "Sign-in needs the secret SIGN_IN_SECRET, of at least 32 random characters. `kindred deploy` makes one.",
    );
  if (!/^[1-9]\d{0,8}$/.test(String(attempts)))
    throw new Problem("misconfigured", "The setting SIGN_IN_ATTEMPTS must be a whole number, 1 or more.");
  return { secret, attempts: Number(attempts) };
}
