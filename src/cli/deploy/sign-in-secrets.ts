import { randomBytes } from "node:crypto";
import { queryOnce } from "../../local/postgres/query.ts";

export interface SignInSecrets {
  /** What goes with the upload. */
  readonly withUpload: Record<string, string>;
  /** What is set after it, since a Worker's first upload is what tells its address. */
  afterUpload(url: URL): Record<string, string> | undefined;
}

/**
 * The secrets that a Worker with built-in sign-in lacks. Its migrated database shows whether it has that.
 * `settingNames` are those of the Worker's secrets and variables.
 */
export async function chooseSignInSecrets(
  ownerUrl: string,
  settingNames: readonly string[],
  hasNewUrl: boolean,
): Promise<SignInSecrets> {
  const hasSignIn = (await queryOnce(ownerUrl, "select where to_regclass('sign_in_people') is not null")).length > 0;
  const lacks = (name: string): boolean => hasSignIn && !settingNames.includes(name);
  return {
    // Replacing it would sign everyone out.
    withUpload: lacks("SIGN_IN_SECRET") ? { SIGN_IN_SECRET: randomBytes(32).toString("hex") } : {},
    // A secret outlives a plain `wrangler deploy`. This one has a name of its own, so PUBLIC_ORIGIN can be a variable later.
    afterUpload: ({ origin }) =>
      lacks("PUBLIC_ORIGIN") && (hasNewUrl || lacks("KINDRED_ORIGIN")) ? { KINDRED_ORIGIN: origin } : undefined,
  };
}
