import type { Session } from "../../../db/session.ts";
import type { Problem } from "../../../model/problem.ts";
import { hasHooksFor, isSame, runBeforeHooks } from "../../extensions/run-hooks.ts";
import { authorize, entitiesOf, finalChecksOf, finish, store } from "../../write/pipeline.ts";
import { StepQueue } from "../../write/step-queue.ts";
import type { Attempt, ChangedEntity, Write } from "../../write/write-types.ts";
import { firstAllowed, isRefusal, mostTelling } from "./choose.ts";

/** One alternative's write, which that alternative may begin. */
interface Authorized {
  readonly write: Write<unknown>;
  readonly attempt: Attempt<unknown>;
}

/**
 * Makes one of the writes, which are the same call in the views of several alternatives. A before hook may decide whose
 * rows the result is among, so the choice is made after those hooks and before the after hooks. Each hook runs once.
 */
export async function makeWithHooksOnce(writes: readonly Write<unknown>[], session: Session): Promise<unknown> {
  const all = await authorizeEach(writes, session);
  const [first] = all;
  const given = hookedEntities(first);
  const rivals = all.filter((one) => areAlike(hookedEntities(one), given));
  const hooksWrote = await runBeforeHooks({ ...first.write.context, session }, given);
  for (const rival of rivals)
    for (const [at, { values }] of hookedEntities(rival).entries()) Object.assign(values, given[at]?.values);

  const { write, attempt } = await firstAllowed(rivals, (rival) =>
    tentatively(rival.write, session, async (queue) => {
      const isStored = await store(rival.write, rival.attempt, queue, hooksWrote);
      if (isStored && rivals.length > 1) queue.add(finalChecksOf(rival.attempt));
      return rival;
    }),
  );
  await sending(write, session, (queue) => finish(write, attempt, queue));
  return attempt.answer();
}

async function authorizeEach(
  writes: readonly Write<unknown>[],
  session: Session,
): Promise<[Authorized, ...Authorized[]]> {
  const [allowed, refusals]: [Authorized[], Problem[]] = [[], []];
  for (const write of writes) {
    try {
      allowed.push({ write, attempt: await tentatively(write, session, (queue) => authorize(write, queue)) });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.push(error);
    }
  }
  // An upsert would create again an entity that its alternative can't see.
  const creations = ({ attempt }: Authorized): number =>
    entitiesOf(attempt).filter(({ event }) => event === "Create").length;
  const [first, ...others] = allowed.sort((a, b) => creations(a) - creations(b));
  if (!first) throw mostTelling(refusals);
  return [first, ...others];
}

function hookedEntities({ write, attempt }: Authorized): ChangedEntity[] {
  return entitiesOf(attempt).filter((entity) => hasHooksFor(write.context, "before", [entity]));
}

/** Whether the before hooks would be given the same. New entities come from one input, and differ only in drawn defaults. */
function areAlike(ours: readonly ChangedEntity[], theirs: readonly ChangedEntity[]): boolean {
  const describe = ({ kind, event, key, values }: ChangedEntity): unknown[] => [
    kind.prefix,
    event,
    key,
    event === "Create" || values,
  ];
  return isSame(ours.map(describe), theirs.map(describe));
}

type Stages<Result> = (queue: StepQueue) => Promise<Result>;

async function sending<Result>(write: Write<unknown>, session: Session, stages: Stages<Result>): Promise<Result> {
  const queue = new StepQueue(session, write.context.view.tenant);
  const result = await stages(queue);
  if (!queue.isEmpty) await queue.send();
  return result;
}

/** Under a savepoint, so that a refusal leaves nothing behind. */
function tentatively<Result>(write: Write<unknown>, session: Session, stages: Stages<Result>): Promise<Result> {
  return session.transaction((inner) => sending(write, inner, stages));
}
