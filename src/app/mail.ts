import type { Mail, Settings } from "kindred-api";

interface MailSettings extends Settings {
  /** The `send_email` binding of Cloudflare's Email Service. */
  readonly EMAIL?: { send(message: Record<"from" | "to" | "subject" | "text", string>): Promise<unknown> };
  /** An address at a domain that the service may send for. */
  readonly MAIL_FROM?: string;
  readonly KINDRED_LOCAL_STACK?: string;
}

export async function mail({ to, subject, text }: Mail, env: MailSettings): Promise<void> {
  // The local stack prints each mail.
  if (env.KINDRED_LOCAL_STACK) return;
  if (!env.EMAIL || !env.MAIL_FROM) throw new Error("Mail needs the binding EMAIL and the setting MAIL_FROM.");
  await env.EMAIL.send({ from: env.MAIL_FROM, to, subject, text });
}
