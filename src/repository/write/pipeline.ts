import type { Session } from "../../db/session.ts";
import { rollsUpOwnWrites } from "../../model/rules/rollups.ts";
import { hasHooksFor, runAfterHooks, runBeforeHooks } from "../extensions/run-hooks.ts";
import { needsRereading, reread, rereadGuards, rereadRollups } from "./statements/reread.ts";
import { deferringReferences } from "./statements/set-aside.ts";
import { crossingSteps, turnSteps } from "./statements/turns.ts";
import type { StepQueue } from "./step-queue.ts";
import type { Change, ChangedEntity, Write } from "./write-types.ts";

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
  const context = { ...write.context, session };
  let changes: readonly Change[] = [];
  const entities = (): ChangedEntity[] => changes.flatMap((change) => change.entities);
  queue.explainWith(async (postgresError) => {
    let problem: Error | undefined;
    for (const { explain } of [...changes, write]) problem ??= await explain?.(context, postgresError, changes);
    return problem;
  });

  // Lock the groups.
  queue.tryTurns(crossingSteps(context));
  if (!write.locksItself) queue.lock(write.locks);
  const attempt = await write.begin(queue);
  changes = attempt.changes;
  queue.add(changes.flatMap((change) => change.lock?.() ?? []));

  // Authorize.
  queue.add(changes.flatMap((change) => change.authorize()));
  if (changes.some((change) => change.waitsForDatabase)) await queue.send();

  // Run the before hooks. They may write what a field is derived from.
  const beforeHooksWrote = await runBeforeHooks(context, entities());
  if (beforeHooksWrote) queue.add(reread(context, entities().filter(derivesFromStoredRow)));
  if (beforeHooksWrote && !queue.isEmpty) await queue.send();

  // Derive.
  try {
    for (const change of changes) change.derive?.();
  } catch (error) {
    queue.refuse(error as Error);
    return attempt.answer;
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

  // Run the after hooks. Unless they write, the state that they are given is the final one.
  const checks = changes.flatMap((change) => change.checkFinalState?.() ?? []);
  const passedChecks = hasHooksFor(context, "after", entities()) && (await queue.sendAndTest(checks));
  const afterHooksWrote = await runAfterHooks(context, entities());

  // Check the final state.
  if (afterHooksWrote || !passedChecks) queue.add(checks);

  // Read the answer, unless what was stored is still current.
  const answered = entities().filter(({ kind }) => write.answeredKinds.includes(kind));
  if (afterHooksWrote) queue.add(reread(context, answered));
  queue.add(changes.flatMap((change) => change.readAnswer?.() ?? []));
  return attempt.answer;
}

function derivesFromStoredRow({ event, kind }: ChangedEntity): boolean {
  return event === "Update" && Object.keys(kind.derive).length > 0;
}
