import { setTimeout as sleep } from "node:timers/promises";
import type { Mail } from "../http/mail.ts";

const WAIT_MS = 10_000;

/** Holds the mail of a test's Worker until the test reads it. */
export class Mailbox {
  readonly #unread: Mail[] = [];

  add(mail: Mail): void {
    this.#unread.push(mail);
  }

  /** A mail may arrive a moment after the response to the request that caused it. */
  async next(to: string, kind?: Mail["kind"]): Promise<Mail> {
    const isWanted = (mail: Mail): boolean =>
      mail.to.toLowerCase() === to.toLowerCase() && mail.kind === (kind ?? mail.kind);
    for (const deadline = Date.now() + WAIT_MS; Date.now() < deadline; await sleep(20)) {
      const at = this.#unread.findIndex(isWanted);
      if (at >= 0) return this.#unread.splice(at, 1)[0] as Mail;
    }
    throw new Error(`No ${kind ? `"${kind}" ` : ""}mail came for ${to} within ${WAIT_MS / 1_000} seconds.`);
  }
}
