import { isLocalStack } from "../auth/local-stack.ts";
import { Problem } from "../model/problem.ts";
import type { Invocation } from "./invocation.ts";
import { describeWithoutSecrets } from "./middleware/request-log.ts";
import type { Settings } from "./settings.ts";

/**
 * A message for the option `mail` to send. Send it as it is, or write your own from `kind` and `url`.
 *
 * @example
 * const asHtml = ({ subject, url }: Mail) => `<a href="${url}">${subject}</a>`;
 */
export interface Mail {
  readonly kind: "invitation" | "reset" | "link" | "verify";
  readonly to: string;
  readonly subject: string;
  /** Plain text, which includes `url`. */
  readonly text: string;
  /** The link to follow. It holds a secret, so don't log it. */
  readonly url: string;
}

export interface Mailer {
  /** Sends one message: an invitation, or a mail of the built-in sign-in. The response doesn't wait for it. */
  mail?(message: Mail, settings: Settings): unknown;
}

/** Sends in the background, so that neither a slow provider nor a failure shows in the response. */
export function sendMail({ mail }: Mailer, { settings, waitUntil }: Invocation, message: Mail): void {
  // The local stack finds this line in the Worker's output.
  if (isLocalStack(settings)) console.log(JSON.stringify({ mail: message }));
  if (!mail) return;
  const sending = new Promise((resume) => setTimeout(resume))
    .then(() => mail(message, settings))
    .catch((error: unknown) => {
      // A provider's error may quote the message. Every secret in a link is a long run of such characters.
      const secrets = message.url.match(/[\w.-]{24,}/g) ?? [];
      const cause = secrets.reduce(
        (text, secret) => text.replaceAll(secret, "[secret]"),
        describeWithoutSecrets(error, settings),
      );
      console.error(JSON.stringify({ unsentMail: message.kind, error: cause }));
    });
  waitUntil?.(sending);
}

/** For `/health`, on behalf of a capability that can't work without mail. */
export function requireMail({ mail }: Mailer, settings: Settings, capability: string): void {
  if (mail || isLocalStack(settings)) return;
  throw new Problem(
    "misconfigured",
    `${capability} sends mail, but the application has no function for that. Give createApi the option mail, as docs/mail.md shows.`,
  );
}

/** The origin that a mailed link starts with. A deployment never takes it from the request, whose `Host` the client chose. */
export function publicOrigin(settings: Settings, request: Request): string {
  // `kindred deploy` notes the address at which it checked the Worker.
  const { PUBLIC_ORIGIN, KINDRED_ORIGIN } = settings as Settings & { KINDRED_ORIGIN?: string };
  const origin = (PUBLIC_ORIGIN || KINDRED_ORIGIN || "").replace(/\/$/, "");
  const own = new URL(request.url);
  if (!origin && isLocalStack(settings))
    return own.hostname === "localhost" ? own.origin : `http://127.0.0.1:${own.port}`;
  const isSafe = origin.startsWith("https://") || isLocalStack(settings);
  if (isSafe && URL.parse(origin)?.origin === origin) return origin;
  throw new Problem(
    "misconfigured",
    "Links in mail need the setting PUBLIC_ORIGIN. Set it to the Worker's address with no path, such as https://api.example.com.",
  );
}
