import type { Settings } from "../../http/settings.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { typeOf } from "../event-types.ts";
import type { Listener } from "../listeners.ts";
import { logFault } from "../log.ts";
import type { Recipient } from "./outbox-types.ts";

const TIME_LIMIT_MS = 30_000;

export interface Subscriber {
  readonly kind: Kind;
  readonly actions: readonly string[];
  handle(event: object, context: object): unknown;
}

/** What a listener's writes are stamped with. */
export const actorOf = ({ name }: Listener): string => `subscriber:${name.split("/").at(-1)}`;

/** `context` is what the function is given, beside the delivery's id and the number of the attempt. */
export function subscriberAsRecipient(
  listener: Listener,
  { kind, actions, handle }: Subscriber,
  settings: Settings,
  context: () => object,
): Recipient {
  return {
    isActive: true,
    kinds: [kind],
    // Each call may make several requests of its own.
    batchSize: 10,
    // One that changed what it listens to would otherwise call itself for ever.
    wants: (type, { by }) => by !== actorOf(listener) && actions.some((action) => type === typeOf(kind, action)),
    send: async ({ id, attempts }, stored) => {
      const changes = stored?.changes;
      const event = {
        ...stored?.links,
        ...stored?.entry,
        changes: changes ?? {},
        ...(!changes && { truncated: true }),
      };
      const tooLate = Promise.withResolvers<never>();
      const timer = setTimeout(() => tooLate.reject(new Error("It did not end in 30 seconds.")), TIME_LIMIT_MS);
      try {
        await Promise.race([handle(event, { ...context(), deliveryId: id, attempt: attempts + 1 }), tooLate.promise]);
        return { isDelivered: true };
      } catch (error) {
        logFault(settings, listener, `Attempt ${attempts + 1} of the delivery ${id} failed.`, error);
        return { isDelivered: false };
      } finally {
        clearTimeout(timer);
      }
    },
    // It goes on all the same, since a deployment may mend it at any time.
    onFailing: () => logFault(settings, listener, "It has failed every time for three days."),
  };
}
