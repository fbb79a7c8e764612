import type { Session } from "../../../db/session.ts";
import { ancestorsOf, descendantsOf, type Kind } from "../../../model/graph/kind.ts";
import { memoize } from "../../../model/memoize.ts";
import type { Problem } from "../../../model/problem.ts";
import { covers, coversRows, having, widest } from "../../../model/roles/alternatives.ts";
import type { Permission } from "../../../model/roles/permissions.ts";
import type { Role } from "../../../model/roles/role.ts";
import type { Match } from "../../../query/plan.ts";
import { selectCount } from "../../../query/sql/select.ts";
import type { Alternatives } from "../../../query/sql/table-source.ts";
import type { RepositoryContext } from "../../context.ts";
import { runStages } from "../../write/pipeline.ts";
import { StepQueue } from "../../write/step-queue.ts";
import type { Write } from "../../write/write-types.ts";
import { firstAllowed, isRefusal, mostTelling, noSingleGrant } from "./choose.ts";

/** The kinds that a write of this one may change, and the others whose rows it may have to find. */
const kindsNear = memoize((kind: Kind) => {
  const own = [kind, ...descendantsOf(kind)];
  const relations = own.flatMap(({ relations }) => [...relations.values()].filter(({ type }) => type !== "referrers"));
  const changed = [...new Set([...own, ...relations.flatMap(({ link }) => link?.kind ?? [])])];
  const found = [...changed, ...relations.map(({ target }) => target)].flatMap((one) => [one, ...ancestorsOf(one)]);
  const listed = relations.flatMap(({ link, target }) => (link ? target : []));
  return { changed, listed, found: [...new Set(found)] };
});

/** The alternatives that have the permissions, less those that could allow nothing more than another. */
function candidates(
  { roles }: Alternatives,
  kind: Kind,
  permissions: readonly Permission[],
  all?: readonly Kind[],
): Role[] {
  const { changed, listed, found } = kindsNear(kind);
  const isCovered = (wide: Role, narrow: Role): boolean =>
    (all ?? changed).every((one) => covers(wide, narrow, one)) &&
    listed.every((one) => covers(wide, narrow, one, ["list"])) &&
    found.every((one) => coversRows(wide, narrow, one));
  // The answer is shown as the alternative sees it.
  const withheld = (role: Role): number => role.rightsTo(kind).withheld.length;
  return widest(roles.filter(having(kind, permissions)), isCovered).sort((a, b) => withheld(a) - withheld(b));
}

/**
 * The write as the first alternative that allows all of it would make it. Where only one can, that is an ordinary write.
 * Otherwise they are tried in turn, each under a savepoint. `filterOf` is given for a write by filter.
 */
export function writeAsOneAlternative(
  context: RepositoryContext,
  alternatives: Alternatives,
  permissions: readonly Permission[],
  plan: (context: RepositoryContext) => Write<unknown>,
  filterOf?: (context: RepositoryContext) => Match,
): Write<unknown> {
  const { kind, view, model, reserved } = context;
  const refusals: Problem[] = [];
  // A filter may lead to any kind.
  const writes = candidates(alternatives, kind, permissions, filterOf && model.kinds).flatMap((role) => {
    try {
      return plan({
        ...context,
        view: { ...alternatives.viewOf(role), combined: view },
        reserved: [...(reserved ?? [])],
      });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.push(error);
      return [];
    }
  });
  const [first] = writes;
  if (!first) throw refusals.length > 0 ? mostTelling(refusals) : noSingleGrant(kind, permissions);
  reserved?.splice(0, reserved.length - (first.context.reserved?.length ?? 0));
  if (writes.length === 1) return first;
  return {
    context,
    locks: writes.flatMap(({ locks }) => locks),
    isInteractive: true,
    answeredKinds: [],
    begin: async (queue) => {
      const { session } = queue;
      if (!queue.isEmpty) await queue.send();
      const result = await firstAllowed(filterOf ? await byMatches(session, writes, filterOf) : writes, (write) =>
        session.transaction((inner) => make(write, inner)),
      );
      return { changes: [], answer: () => result };
    },
    explain: () => undefined,
    isRace: (postgresError) => writes.some((write) => write.isRace?.(postgresError)),
  };
}

async function make(write: Write<unknown>, session: Session): Promise<unknown> {
  const queue = new StepQueue(session, write.context.view.tenant);
  const answer = await runStages(write, session, queue);
  await queue.send();
  return answer();
}

/** Those that match the most rows come first. One that matches none would hide the refusal of one that does. */
async function byMatches(
  session: Session,
  writes: readonly Write<unknown>[],
  filterOf: (context: RepositoryContext) => Match,
): Promise<readonly Write<unknown>[]> {
  const counts = await session.read(writes.map(({ context }) => selectCount(context.view, filterOf(context))));
  const counted = writes.map((write, at) => ({ write, total: Number(counts[at]?.[0]?.total) }));
  const matching = counted.filter(({ total }) => total > 0).sort((a, b) => b.total - a.total);
  return matching.length > 0 ? matching.map(({ write }) => write) : writes;
}
