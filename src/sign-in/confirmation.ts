import { APIError } from "better-auth/api";
import { verifyJWT } from "better-auth/crypto";
import type { BetterAuthPlugin } from "better-auth/types";

/**
 * A new password works only once its address is confirmed. Otherwise signing up and then in would show whether the address
 * was taken. The first sign-in must bring the mailed secret as `confirm`. The link alone is not enough, since the address's
 * owner, or a mail scanner, would then confirm a password that a stranger chose.
 */
export function confirmationPlugin(sentSecret: () => unknown): BetterAuthPlugin {
  return {
    id: "confirmation",
    init: () => ({
      options: {
        databaseHooks: {
          session: {
            create: {
              // Better Auth has checked the password by now.
              before: async ({ userId }, endpoint) => {
                if (endpoint?.path !== "/sign-in/email") return;
                const { internalAdapter: stored, secret } = endpoint.context;
                if ((await stored.findUserById(userId))?.emailVerified) return;
                const mailed = await verifyJWT<{ userId?: string }>(String(sentSecret()), secret);
                if (mailed?.userId !== userId) throw wrongPassword();
                await stored.updateUser(userId, { emailVerified: true });
              },
            },
          },
        },
      },
    }),
  };
}

/** Exactly what Better Auth answers for a wrong password. */
const wrongPassword = (): APIError =>
  APIError.from("UNAUTHORIZED", { code: "INVALID_EMAIL_OR_PASSWORD", message: "Invalid email or password" });
