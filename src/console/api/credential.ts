import type { Send } from "../../client/transport/send.ts";
import { jwtOf } from "./cookie-session.ts";
import { failureOf, transportFor } from "./http.ts";

/** Whom a tab acts as: the holder of a `token`, or the `person` whose session is in the sign-in cookie. */
export interface Credential {
  readonly token?: string | undefined;
  readonly person?: { readonly id: string; readonly email: string | undefined } | undefined;
  /** The token is a share's. */
  readonly isShare?: boolean;
  /** The one that this tab has open, of a person's tenants. */
  readonly tenant?: { readonly id: string; readonly name: string } | undefined;
  readonly version?: string | undefined;
}

/** Equal for two credentials whose requests reach the same data as the same actor. */
export const identityOf = (credential: Credential | undefined): string =>
  `${credential?.person?.id ?? credential?.token} ${credential?.tenant?.id}`;

export const bearerOf = async ({ token = "", person }: Credential, refused?: string): Promise<string> =>
  person ? jwtOf(person.id, refused) : token;

/** A person's request that is refused with 401 has done nothing, and is sent once more with a new JWT. */
export function transportAs(credential: Credential): Send {
  return async (request) => {
    const sendWith = (bearer: string): ReturnType<Send> => transportFor(bearer, credential.tenant?.id)(request);
    const bearer = await bearerOf(credential);
    try {
      return await sendWith(bearer);
    } catch (error) {
      if (!credential.person || failureOf(error).status !== 401) throw error;
      return sendWith(await bearerOf(credential, bearer));
    }
  };
}
