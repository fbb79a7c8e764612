import { tenantId } from "../auth/credential.ts";
import type { RoundTripMeter } from "../db/driver/round-trip-meter.ts";
import { openTrustedSession, viewOf } from "../http/caller-session.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import type { Settings } from "../http/settings.ts";
import { notFound, Problem } from "../model/problem.ts";
import { clientView } from "../repository/access/view.ts";
import { isSubscriber, LIVE, type Listener } from "./listeners.ts";
import { closeAll, Sockets } from "./live/sockets.ts";
import type { Watcher } from "./live/watchers.ts";
import { answerCall, type Call } from "./objects.ts";
import { Outbox } from "./outbox/outbox.ts";
import type { Recipient } from "./outbox/outbox-types.ts";
import { actorOf, type Subscriber, subscriberAsRecipient } from "./outbox/subscribers.ts";
import type { ObjectState, ServerSocket } from "./platform.ts";
import { areSubscribersOff } from "./settings.ts";
import { MANAGE, showWithSecret } from "./webhooks/object/manage.ts";
import type { ManagedWebhook } from "./webhooks/object/show.ts";
import { recoverNames, updatePatterns } from "./webhooks/object/update-patterns.ts";
import { namesOf } from "./webhooks/renames.ts";
import { newSecret } from "./webhooks/signature.ts";
import { type Webhook, webhookAsRecipient } from "./webhooks/webhook.ts";

/** What the application has declared. */
export interface EventsDefinition {
  readonly runtime: ApiRuntime;
  /** By their names as listeners. */
  readonly subscribers: ReadonlyMap<string, Subscriber>;
}

/** The Durable Object of one listener. It stores nothing until it has something to listen for. */
export class ListenerObject {
  readonly #definition: EventsDefinition;
  readonly #state: ObjectState;
  readonly #settings: Settings;
  #outbox: Outbox | undefined;
  #sockets: Sockets | undefined;

  constructor(definition: EventsDefinition, state: ObjectState, settings: Settings) {
    this.#definition = definition;
    this.#state = state;
    this.#settings = settings;
    updatePatterns(state.storage, definition.runtime.model.kinds);
  }

  fetch(request: Request): Promise<Response> {
    return answerCall(request, (call) => this.#handle(call));
  }

  async alarm(): Promise<void> {
    const listener = this.#state.storage.kv.get<Listener>("listener");
    if (listener) await this.#workerFor(listener).run();
  }

  /** A socket only listens. Its pings are answered without waking the object. */
  webSocketMessage(socket: ServerSocket): void {
    socket.close(1003, 'Send nothing but "ping".');
  }

  webSocketClose(socket: ServerSocket): void {
    socket.close(1000, "");
  }

  async #handle({ tenant, name, method, args: [given] }: Call): Promise<unknown> {
    const listener = { tenant, name };
    const { kv } = this.#state.storage;
    const webhook = kv.get<Webhook>("webhook");
    if (method === "erase") return this.#erase();
    if (method === "join") return this.#socketsOf(listener).join(given as Watcher);
    if (method === "create" && webhook) return showWithSecret(this.#managed(listener, webhook), webhook);
    if (method === "create") return this.#create(listener, given as Pick<Webhook, "url" | "events" | "version">);
    if (method === "wake") {
      if (!webhook && name !== LIVE && !this.#definition.subscribers.has(name)) return undefined;
      if (!kv.get("listener")) kv.put("listener", listener);
      return this.#workerFor(listener).wake(given as number | undefined);
    }
    if (!webhook) throw notFound("webhook", name);
    return MANAGE[method as keyof typeof MANAGE](this.#managed(listener, webhook), given as never);
  }

  async #create(listener: Listener, given: Pick<Webhook, "url" | "events" | "version">): Promise<object> {
    const names = namesOf(this.#definition.runtime.model.kinds);
    const webhook: Webhook = {
      ...given,
      names,
      state: "active",
      secrets: [{ secret: newSecret() }],
      createdAt: new Date().toISOString(),
    };
    const managed = this.#managed(listener, webhook);
    this.#state.storage.kv.put("listener", listener);
    managed.save(webhook);
    await managed.outbox.wake();
    return showWithSecret(managed, webhook);
  }

  async #erase(): Promise<void> {
    this.#outbox?.close();
    this.#outbox = undefined;
    closeAll(this.#state.getWebSockets(), new Problem("unauthenticated", "The tenant is being erased."));
    await Promise.all([this.#state.storage.deleteAlarm(), this.#state.storage.deleteAll()]);
  }

  #managed(listener: Listener, webhook: Webhook): ManagedWebhook {
    const save = (changed: Webhook): void => this.#state.storage.kv.put("webhook", changed);
    return { id: listener.name, webhook, outbox: this.#outboxOf(listener), storage: this.#state.storage, save };
  }

  #workerFor(listener: Listener): Pick<Outbox, "wake" | "run"> {
    if (listener.name === LIVE) return this.#socketsOf(listener);
    const outbox = this.#outboxOf(listener);
    const skip = async (): Promise<void> => outbox.skipBacklog();
    return isSubscriber(listener.name) && areSubscribersOff(this.#settings) ? { wake: skip, run: skip } : outbox;
  }

  #open(listener: Listener, meter?: RoundTripMeter): ReturnType<typeof openTrustedSession> {
    const { runtime } = this.#definition;
    const settings = this.#settings;
    return openTrustedSession(
      runtime,
      { settings },
      runtime.connect(settings, meter),
      listener.tenant,
      actorOf(listener),
    );
  }

  #outboxOf(listener: Listener): Outbox {
    const { storage } = this.#state;
    this.#outbox ??= new Outbox({
      listener,
      storage,
      settings: this.#settings,
      openTenant: (meter) => this.#open(listener, meter).callerContext,
      prepare: (queue, openTenant) => recoverNames(storage, listener, queue, openTenant),
      recipient: () => (isSubscriber(listener.name) ? this.#subscriber(listener) : this.#webhook()),
    });
    return this.#outbox;
  }

  #subscriber(listener: Listener): Recipient | undefined {
    const subscriber = this.#definition.subscribers.get(listener.name);
    const context = (): object => ({
      store: this.#open(listener).store,
      env: this.#settings,
      tenant: tenantId(listener.tenant),
    });
    return subscriber && subscriberAsRecipient(listener, subscriber, this.#settings, context);
  }

  #webhook(): Recipient | undefined {
    const { kv } = this.#state.storage;
    const webhook = kv.get<Webhook>("webhook");
    // An owner may have changed it while an attempt was under way.
    const setState = (from: Webhook["state"], state: Webhook["state"]): void => {
      const current = kv.get<Webhook>("webhook");
      if (current?.state === from && current.url === webhook?.url)
        kv.put("webhook", { ...current, state, disabledBy: "receiver" });
    };
    return webhook && webhookAsRecipient(this.#definition.runtime, this.#settings, webhook, setState);
  }

  #socketsOf(listener: Listener): Sockets {
    const { runtime } = this.#definition;
    this.#sockets ??= new Sockets({
      listener,
      state: this.#state,
      openTenant: () => this.#open(listener).callerContext,
      viewOf: (credential) => clientView(viewOf(runtime, credential), runtime),
      erase: () => this.#erase(),
    });
    return this.#sockets;
  }
}
