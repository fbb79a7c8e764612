import type { Session } from "../db/session.ts";
import type { Caller } from "../model/caller.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import { asStored } from "../model/graph/as-stored.ts";
import type { EntityKey, Kind, Relation } from "../model/graph/kind.ts";
import type { Model } from "../model/graph/model.ts";
import { searchedFields } from "../model/graph/naming.ts";
import type { Managed } from "../model/roles/powers.ts";
import { POSITION, positionFieldOf } from "../model/rules/order/position.ts";
import type { Key } from "../model/storage/id.ts";
import { membersOf } from "../query/conditions/match-by-key.ts";
import type { OperatorSet } from "../query/conditions/operator-set.ts";
import type { QuerySubject } from "../query/options.ts";
import { ALWAYS } from "../query/plan.ts";
import type { View } from "../query/sql/table-source.ts";
import { kindForCode } from "./access/shown-names.ts";
import type { Extensions } from "./extensions/extensions.ts";
import type { Cache } from "./read/cache.ts";

/** What an API declared. It is built once and shared by every request. */
export interface ApiDefinition {
  readonly model: Model;
  readonly operatorSet: OperatorSet;
  readonly extensions: Extensions;
  readonly cache: Cache;
}

/** One caller's access to one tenant's data. */
export interface CallerContext extends ApiDefinition {
  readonly session: Session;
  readonly caller: Caller;
  readonly view: View;
  /** What the credential may manage. Absent where the caller has none, as in a script. */
  manages?(): readonly Managed[];
  /** Set where the application has members: it holds the invitations that the session makes. */
  readonly inviter?: unknown;
  /** Makes the store that the application's hooks and methods are given. */
  openStore(callerContext: CallerContext): unknown;
  /** Set in a transaction that the application did not ask for: a session that is outside it. */
  readonly outside?: Session;
  /** Set in a call of a batch: it gives the keys of new entities, those that its hooks create included. */
  readonly drawKey?: (() => Key) | undefined;
  /** Keeps apart the keys that writes choose while another is under way: those of hooks, and of several alternatives. */
  readonly slotSuffix?: string;
  /** Set where a refused attempt might be followed by another. It is called before any hooks of a write run. */
  readonly onHooks?: () => void;
  /** Set where the library looks entities up for itself, and needs their stored values. */
  readonly skipsAfterLoad?: boolean;
}

/** What a repository works on: one kind, in one tenant, beneath some ancestors or none. */
export interface RepositoryContext extends CallerContext {
  /** As it is stored. */
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  /** Set where lists are narrowed to the members of one entity's relation. */
  readonly holder?: Holder | undefined;
  /** Whether the call's query is a client's, and so in the view's names. Its input and its result never are. */
  readonly isClientCall?: boolean;
  /** Set where the result of a create is thrown away, so that its rows need not come back. */
  readonly isAnswerUnused?: boolean;
  /** Keys that a batch has promised for the entities to be created next. */
  readonly reserved?: Key[];
  /** Set where the lists that are read are the pages of an export. */
  readonly exporting?: ExportProgress | undefined;
}

/** What the calls that read one export share. It is not among their options, so that an override can't drop it. */
export interface ExportProgress {
  /** Whether the call is for the export's first page. */
  readonly isStarting: boolean;
  /** An override may read more than one list. */
  readonly keyLists: BigInt64Array[];
  /** Is awaited once a page has been read, with its cursor and its size. The next page can then be read while it is decoded. */
  beforeDecoding?(next: string | null, size: number): Promise<void>;
}

/** An entity, beneath some of its ancestors, and one of its relations to many. */
export interface Holder extends EntityKey {
  readonly ancestors: readonly EntityKey[];
  readonly relation: Relation;
}

/** `callerContext` may be another call's `RepositoryContext`, so this resets all that a `RepositoryContext` adds. */
export function contextFor(callerContext: CallerContext, entity: AnyEntity | string): RepositoryContext {
  return {
    ...callerContext,
    kind: callerContext.model.kindOf(entity),
    ancestors: [],
    holder: undefined,
    isClientCall: false,
    isAnswerUnused: false,
    reserved: [],
    exporting: undefined,
  };
}

/** What the call's query is about. Even where an override passes it on, a search looks only in fields that the view shows. */
export function subjectOf(context: RepositoryContext): QuerySubject {
  const { kind, view, ancestors, holder, operatorSet, isClientCall } = context;
  const shown = view.shown(kind);
  const searched = searchedFields(shown).map((field) => asStored(field));
  const within = holder ? membersOf(holder, holder.relation) : ALWAYS;
  const link = holder?.relation.link?.kind;
  const shownLink = link?.ordered ? view.shown(link) : undefined;
  const seesPositions = shownLink && positionFieldOf(shownLink) && !shownLink.withholding?.masked.includes(POSITION);
  const orderedBy = seesPositions ? holder : undefined;
  return {
    kind: isClientCall ? shown : kindForCode(view, kind),
    shown,
    searched,
    ancestors,
    operatorSet,
    within,
    orderedBy,
  };
}
