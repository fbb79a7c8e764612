import type { Mail } from "../../http/mail.ts";

/** The mail that `sendMail` printed as this line of the Worker's output, if it did. */
export function mailIn(line: string): Mail | undefined {
  if (!line.startsWith('{"mail":{"kind":')) return undefined;
  try {
    return JSON.parse(line).mail;
  } catch {
    // The application may print anything.
    return undefined;
  }
}

export function showMail({ to, subject, text }: Mail): string {
  return `\nMail to ${to}: ${subject}\n\n${text.trimEnd().replace(/^(?=.)/gm, "  ")}\n`;
}
