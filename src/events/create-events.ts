import { addEntry } from "../api/add-entry.ts";
import { RUNTIMES } from "../api/runtimes.ts";
import type { Settings } from "../http/settings.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import type { App } from "../repository/types/app-types.ts";
import type { EventsClass } from "./event-handler-types.ts";
import { ACTIONS } from "./event-types.ts";
import { ListenerObject } from "./listener-object.ts";
import { LIVE_ROUTE } from "./live/route.ts";
import type { Subscriber } from "./outbox/subscribers.ts";
import type { ObjectState } from "./platform.ts";
import { checkSettings } from "./settings.ts";
import { callListeners, startSubscribers, sweep, watchWrites } from "./waking.ts";
import { webhooksMadeBy } from "./webhooks/directory.ts";
import { webhookSchema } from "./webhooks/outputs.ts";
import { WEBHOOK_ROUTES } from "./webhooks/routes.ts";

/**
 * Turns on webhooks, subscribers and live updates. Export what it gives as the class of the Durable Object binding `EVENTS`.
 *
 * @example
 * export const Events = createEvents(api).subscribe("log", order, ["create"], ({ id }) => console.log(id));
 */
export function createEvents<A extends App>(api: A): EventsClass<A> {
  const runtime = RUNTIMES.get(api);
  if (!runtime) throw new Error("createEvents takes what createApi gave.");
  if (runtime.entries.some(({ name }) => name === "events"))
    throw new Error("createEvents was called twice for one API. Chain .subscribe() on the first.");
  const subscribers = new Map<string, Subscriber>();
  const definition = { runtime, subscribers };
  const names = (): string[] => [...subscribers.keys()];

  addEntry(runtime, {
    name: "events",
    routes: [LIVE_ROUTE, ...Object.values(WEBHOOK_ROUTES)],
    checkSettings,
    watchWrites: (invocation, tenant) => watchWrites(runtime, names(), invocation, tenant),
    onTenantCreated: (task) => startSubscribers(task, names()),
    onTenantSuspension: (task) => callListeners(task, "wake"),
    onTenantErasure: (task) => callListeners(task, "erase"),
    madeByKeys: { plural: "webhooks", schema: webhookSchema, find: webhooksMadeBy },
    onSchedule: (settings, databases) => sweep(settings, databases, names()),
  });

  class Events extends ListenerObject {
    constructor(state: ObjectState, settings: Settings) {
      super(definition, state, settings);
    }

    static subscribe(
      name: string,
      entity: AnyEntity,
      actions: readonly string[],
      handle: Subscriber["handle"],
    ): unknown {
      const kind = definition.runtime.model.kindOf(entity);
      const listenerName = `${kind.prefix}/${name}`;
      const unknownAction = actions.find((action) => !ACTIONS.some((known) => known === action));
      const mistake =
        (!/^[\w-]{1,60}$/.test(name) && "name it with up to 60 letters, digits and dashes.") ||
        (names().some((other) => other.endsWith(`/${name}`)) && "there is another of that name.") ||
        (actions.length === 0 && "give it an action.") ||
        (unknownAction !== undefined && unknownNameMessage("action", unknownAction, ACTIONS)) ||
        (typeof handle !== "function" && "give it a function.");
      if (mistake) throw new Error(`Subscriber "${name}": ${mistake}`);
      subscribers.set(listenerName, { kind, actions, handle });
      return Events;
    }
  }
  // Inside, entities are data and their types are gone.
  return Events as never;
}
