import type { Values } from "../../model/graph/field.ts";
import { conceal } from "../../model/graph/hidden-values.ts";
import { idOf } from "../../model/graph/kind.ts";
import { asInput, knownValues, parseValues } from "../../model/input/field-values.ts";
import { IssueCollector } from "../../model/input/issue-collector.ts";
import { MissingEntity, Problem } from "../../model/problem.ts";
import { decodeRow, wholeSelection } from "../../query/selection.ts";
import { trustedView } from "../access/view.ts";
import type { CallerContext } from "../context.ts";
import { wholeEntityReader } from "../read/rows.ts";
import type { ChangedEntity } from "../write/write-types.ts";
import type { Hook } from "./extensions.ts";

type Moment = "before" | "after";

/** What Kindred's own hooks know beside what every hook is given. */
export interface HookedWrite {
  /** With the caller's own view, in the write's transaction. */
  readonly writer: CallerContext;
  readonly entity: ChangedEntity;
}

const HOOKED_WRITE = Symbol("write");

export const hookedWriteOf = (hookContext: object): HookedWrite => Reflect.get(hookContext, HOOKED_WRITE);

export function hasHooksFor(
  { extensions }: CallerContext,
  moment: Moment,
  entities: readonly ChangedEntity[],
): boolean {
  return entities.some(({ kind, event }) => extensions.hooks(kind, `${moment}${event}`).length > 0);
}

/** Those of a create or an update may give other values. Says whether any hook wrote. */
export function runBeforeHooks(callerContext: CallerContext, entities: readonly ChangedEntity[]): Promise<boolean> {
  return runHooks(callerContext, "before", entities, async (hook, entity, context) => {
    const { kind, event, parent, values, original } = entity;
    const current = original && wholeEntityReader(trusted(callerContext), kind)(original);
    if (current && event !== "Update") return void (await hook(current, context));
    const parentId = kind.parent && parent?.isStored && { parentId: idOf({ kind: kind.parent, key: parent.key }) };
    const id = entity.isKeyGiven && { id: idOf(entity) };
    const offered = Object.freeze(
      conceal({ ...id, ...parentId, ...structuredClone(knownValues(values)) }, kind.hidden),
    );
    const returned = await hook(offered, current ? { ...context, current } : context);
    // The hook may have changed an array or a JSON value in place.
    for (const amendment of [offered, ...(returned === undefined ? [] : [returned])])
      Object.assign(values, parseHookValues(entity, amendment, current));
  });
}

/** Says whether any hook wrote. */
export function runAfterHooks(callerContext: CallerContext, entities: readonly ChangedEntity[]): Promise<boolean> {
  return runHooks(callerContext, "after", entities, async (hook, entity, context) => {
    const { kind, event, original } = entity;
    const previous = event === "Update" &&
      original && { previous: wholeEntityReader(trusted(callerContext), kind)(original) };
    try {
      await hook(presentEntity(trusted(callerContext), entity), { ...context, ...previous });
    } catch (error) {
      throw event === "Delete" && error instanceof MissingEntity ? reachedDeletedEntity(entity, error) : error;
    }
  });
}

/** The entity as it was last read or written, with the children and links that were created with it. */
export function presentEntity(
  callerContext: CallerContext,
  { kind, latest = {}, children = new Map(), lists }: ChangedEntity,
): Values {
  const entity = wholeEntityReader(callerContext, kind)(latest);
  for (const [{ plural }, members] of children)
    entity[plural] = members.map((member: ChangedEntity) => presentEntity(callerContext, member));
  return Object.assign(entity, lists?.());
}

/** A hook is the application's own code, so neither what it is given nor its store is bound by the caller's rights. */
function trusted(callerContext: CallerContext): CallerContext {
  return { ...callerContext, view: trustedView(callerContext.view.tenant) };
}

async function runHooks(
  callerContext: CallerContext,
  moment: Moment,
  entities: readonly ChangedEntity[],
  call: (hook: Hook, entity: ChangedEntity, context: object) => Promise<void>,
): Promise<boolean> {
  if (!hasHooksFor(callerContext, moment, entities)) return false;
  const { session, caller, extensions, onHooks } = callerContext;
  onHooks?.();
  let wrote = false;
  const recordingWrite = <Result>(writing: Result): Result => {
    wrote = true;
    return writing;
  };
  // A hook's store is in the write's transaction.
  const store = callerContext.openStore({
    ...trusted(callerContext),
    slotSuffix: `${callerContext.slotSuffix ?? ""}_h`,
    session: {
      ...session,
      write: (steps) => recordingWrite(session.write(steps)),
      transaction: (work, isolation) => recordingWrite(session.transaction(work, isolation)),
    },
  });
  for (const entity of entities) {
    const event = `${moment}${entity.event}` as const;
    for (const hook of extensions.hooks(entity.kind, event))
      await call(hook, entity, {
        event,
        cascade: entity.isCascade === true,
        caller,
        store,
        [HOOKED_WRITE]: { writer: callerContext, entity },
      });
  }
  return wrote;
}

/** Validates what a hook returned, but for the values that it was given: validating may transform, and must do so once. */
function parseHookValues(entity: ChangedEntity, returned: unknown, current: Values = {}): Values {
  const { kind, event, path, values, original } = entity;
  const stored = original ? decodeRow(wholeSelection(kind), original) : {};
  const amendment = IssueCollector.gather((issues) => {
    const members = Object.entries(asInput(returned, path, issues) ?? {});
    const {
      given = [],
      kept = [],
      fresh = [],
    } = Object.groupBy(members, ([name, value]) => {
      if (kind.fields.get(name)?.origin !== "input" || value === undefined) return "fresh";
      return isSame(value, values[name]) ? "given" : isSame(value, current[name]) ? "kept" : "fresh";
    });
    return {
      ...Object.fromEntries(given.map(([name]) => [name, values[name]])),
      ...Object.fromEntries(kept.map(([name]) => [name, stored[name]])),
      ...parseValues(kind, Object.fromEntries(fresh), path, issues),
    };
  });
  const state = kind.lifecycle?.field;
  if (state && state in amendment && amendment[state] !== (values[state] ?? stored[state]))
    throw new Error(`A before${event} hook of "${kind.name}" changed "${state}", which only an action may.`);
  return amendment;
}

export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const [ours, theirs] = [Object.entries(a), Object.entries(b)];
  return (
    a.constructor === b.constructor &&
    ours.length === theirs.length &&
    ours.every(([name, value]) => isSame(value, (b as Values)[name]))
  );
}

/** A 404 would tell the caller that what it asked to delete is gone, while nothing was. */
function reachedDeletedEntity({ kind, isCascade }: ChangedEntity, cause: Error): Problem {
  const advice = isCascade ? " An ancestor is being deleted with it, which the hook's `cascade` tells." : "";
  const detail = `The afterDelete hook of "${kind.name}" reached an entity that is deleted, so nothing was written.`;
  return new Problem("internal", `${detail}${advice}`, { cause });
}
