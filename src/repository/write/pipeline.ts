import type { Session } from "../../db/session.ts";
import type { Assertion } from "../../db/statement.ts";
import { rollsUpOwnWrites } from "../../model/rules/rollups.ts";
import type { RepositoryContext } from "../context.ts";
import { hasHooksFor, runAfterHooks, runBeforeHooks } from "../extensions/run-hooks.ts";
import { needsRereading, reread, rereadGuards, rereadRollups } from "./statements/reread.ts";
import { deferringReferences } from "./statements/set-aside.ts";
import { crossingSteps, turnSteps } from "./statements/turns.ts";
import type { StepQueue } from "./step-queue.ts";
import type { Attempt, Change, ChangedEntity, Write } from "./write-types.ts";

/**
 * The stages of every write, between validating, which made the `Write`, and committing, which `run-operations.ts` does.
 *
 * A stage adds its steps to the queue, which is sent only when the Worker needs an answer to go on. A write that never
 * does leaves all its steps there, to go as one batch. The result gives the answer, once the queue has been sent.
 */
export async function runStages<Result>(
  write: Write<Result>,
  session: Session,
  queue: StepQueue,
): Promise<() => Result> {
  const attempt = await authorize(write, queue);
  const hooksWrote = await runBeforeHooks({ ...write.context, session }, entitiesOf(attempt));
  if (await store(write, attempt, queue, hooksWrote)) await finish(write, attempt, queue);
  return attempt.answer;
}

export const entitiesOf = ({ changes }: Attempt<unknown>): ChangedEntity[] =>
  changes.flatMap(({ entities }) => entities);

export const finalChecksOf = ({ changes }: Attempt<unknown>): Assertion[] =>
  changes.flatMap((change) => change.checkFinalState?.() ?? []);

/** Has the write explain the errors of the queue's steps, and gives its context in the queue's session. */
function enter(write: Write<unknown>, changes: readonly Change[], queue: StepQueue): RepositoryContext {
  const context = { ...write.context, session: queue.session };
  queue.explainWith(async (postgresError) => {
    let problem: Error | undefined;
    for (const { explain } of [...changes, write]) problem ??= await explain?.(context, postgresError, changes);
    return problem;
  });
  return context;
}

/** The stages that come before any hook. */
export async function authorize<Result>(write: Write<Result>, queue: StepQueue): Promise<Attempt<Result>> {
  // Lock the groups.
  queue.tryTurns(crossingSteps(enter(write, [], queue)));
  if (!write.locksItself) queue.lock(write.locks);
  const attempt = await write.begin(queue);
  const { changes } = attempt;
  enter(write, changes, queue);
  queue.add(changes.flatMap((change) => change.lock?.() ?? []));

  // Authorize.
  queue.add(changes.flatMap((change) => change.authorize()));
  if (changes.some((change) => change.waitsForDatabase)) await queue.send();
  return attempt;
}

/** The stages between the before hooks and the after hooks. Gives false if it has queued a refusal in place of the rows. */
export async function store(
  write: Write<unknown>,
  attempt: Attempt<unknown>,
  queue: StepQueue,
  beforeHooksWrote: boolean,
): Promise<boolean> {
  const { changes } = attempt;
  const context = enter(write, changes, queue);
  const entities = (): ChangedEntity[] => entitiesOf(attempt);

  // A before hook may have written what a field is derived from.
  if (beforeHooksWrote) queue.add(reread(context, entities().filter(derivesFromStoredRow)));
  if (beforeHooksWrote && !queue.isEmpty) await queue.send();

  // Derive.
  try {
    for (const change of changes) change.derive?.();
  } catch (error) {
    queue.refuse(error as Error);
    return false;
  }

  // Store.
  const uniqueUses = changes.flatMap((change) => change.uniqueValues?.() ?? []);
  queue.add(turnSteps(context, uniqueUses));
  const displaced = changes.flatMap((change) => change.displaces?.() ?? []);
  queue.add(
    deferringReferences(
      context.model,
      displaced,
      changes.flatMap((change) => change.store(beforeHooksWrote)),
    ),
  );
  const holders = changes.flatMap((change) => change.holders ?? []);
  queue.add(rereadRollups(context, [...holders, ...entities().filter(({ kind }) => rollsUpOwnWrites(kind))], entities));
  for (const kind of write.answeredKinds.filter(needsRereading)) {
    const known = entities().filter((entity) => entity.kind === kind);
    queue.add(
      rereadGuards(
        context.view,
        kind,
        known,
        known.map(({ key }) => key),
      ),
    );
  }
  return true;
}

/** The after hooks, and the stages that follow them. */
export async function finish(write: Write<unknown>, attempt: Attempt<unknown>, queue: StepQueue): Promise<void> {
  const { changes } = attempt;
  const context = enter(write, changes, queue);
  const entities = (): ChangedEntity[] => entitiesOf(attempt);

  // Run the after hooks. Unless they write, the state that they are given is the final one.
  const checks = finalChecksOf(attempt);
  const passedChecks = hasHooksFor(context, "after", entities()) && (await queue.sendAndTest(checks));
  const afterHooksWrote = await runAfterHooks(context, entities());

  // Check the final state.
  if (afterHooksWrote || !passedChecks) queue.add(checks);

  // Read the answer, unless what was stored is still current.
  const answered = entities().filter(({ kind }) => write.answeredKinds.includes(kind));
  if (afterHooksWrote) queue.add(reread(context, answered));
  queue.add(changes.flatMap((change) => change.readAnswer?.() ?? []));
}

function derivesFromStoredRow({ event, kind }: ChangedEntity): boolean {
  return event === "Update" && Object.keys(kind.derive).length > 0;
}
