import type { Mail } from "../http/mail.ts";

const WORDING = {
  link: ["Your link to sign in", "Open this link to sign in. It works once, for 15 minutes."],
  reset: ["Reset your password", "Open this link to choose a new password. It works once, for an hour."],
  verify: [
    "Confirm your email address",
    "Open this link within a day, in the browser in which you are signed in, to confirm that this address is yours.",
  ],
} as const;

export type SignInMailKind = keyof typeof WORDING;

export const LINK_SECONDS = { link: 15 * 60, reset: 60 * 60, verify: 24 * 60 * 60 } as const;

/** The text holds nothing that the sender of the request wrote, such as a name, since that may be anyone. */
export function signInMail(kind: SignInMailKind, to: string, url: string): Mail {
  const [subject, instruction] = WORDING[kind];
  const text = `${instruction}\n\n${url}\n\nIf you didn't ask for this message, you can ignore it.\n`;
  return { kind, to, subject, text, url };
}
