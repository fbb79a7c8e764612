import type { Settings } from "../http/settings.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import type { ColumnsOf, ParentId, ShapeOf, ValuesOf } from "../model/declare/entity-types.ts";
import type { Id } from "../model/storage/id.ts";
import type { HistoryEntry } from "../repository/read/history.ts";
import type { App, EntityOf } from "../repository/types/app-types.ts";
import type { FieldChanges } from "../repository/types/repository-types.ts";
import type { Store } from "../repository/types/store-types.ts";
import type { Action } from "./event-types.ts";

/**
 * One committed change to an entity, as a subscriber is given it. `changes` are under the stored names. A child's event
 * has its `parentId`, and a link's has the ids of both its ends.
 *
 * @example
 * const hasShipped = ({ changes }: EntityEvent<typeof order>) => changes.status?.to === "shipped";
 */
export type EntityEvent<E extends AnyEntity, Done extends Action = Action> = EventMembers<E, Done> &
  ParentId<ShapeOf<E>> &
  Pick<ValuesOf<ColumnsOf<E>>, EndNames<ShapeOf<E>["manyToMany"]> & keyof ColumnsOf<E>>;

type EndNames<Relations> = Relations[keyof Relations];

interface EventMembers<E extends AnyEntity, Done extends Action>
  extends HistoryEntry<FieldChanges<ValuesOf<ColumnsOf<E>>>> {
  kind: ShapeOf<E>["name"];
  id: Id<ShapeOf<E>["prefix"]>;
  action: Done;
  /** On a `delete` that erased the entity for good. */
  purged?: true;
  /** The changes were too large, and are left out. The entity's history has them. */
  truncated?: true;
}

/**
 * What a subscriber is given beside its event. Name your own settings to reach the Worker's other bindings.
 *
 * @example
 * interface Env extends Settings {
 *   MAIL_TOKEN: string;
 * }
 * const tokenOf = ({ env }: SubscriberContext<typeof api, Env>) => env.MAIL_TOKEN;
 */
export interface SubscriberContext<A extends App, Env extends Settings = Settings> {
  /** All of the tenant's data, as it is now. */
  readonly store: Store<A>;
  readonly env: Env;
  readonly tenant: string;
  /** The same on every attempt, so it serves as an idempotency key. */
  readonly deliveryId: string;
  /** From 1. */
  readonly attempt: number;
}

/** A Durable Object class, to be exported from the Worker. */
export interface EventsClass<A extends App> {
  new (state: never, env: never): { fetch(request: Request): Promise<Response> };
  /**
   * Runs `handle` after each such change is committed, and again later if it throws. Its place in the feed is kept under
   * `name`, so a new name starts from now.
   */
  subscribe<E extends EntityOf<A>, const Done extends Action, Env extends Settings = Settings>(
    name: string,
    entity: E,
    actions: readonly Done[],
    handle: (event: EntityEvent<E, Done>, context: SubscriberContext<A, Env>) => unknown,
  ): EventsClass<A>;
}
