import type { Session } from "../../../db/session.ts";
import { ancestorsOf, descendantsOf, type Kind } from "../../../model/graph/kind.ts";
import { memoize } from "../../../model/memoize.ts";
import { covers, having, widest } from "../../../model/roles/alternatives.ts";
import type { Permission } from "../../../model/roles/permissions.ts";
import type { Role } from "../../../model/roles/role.ts";
import type { Key } from "../../../model/storage/id.ts";
import { newKey } from "../../../model/storage/new-key.ts";
import type { Alternatives } from "../../../query/sql/table-source.ts";
import type { RepositoryContext } from "../../context.ts";
import { runStages } from "../../write/pipeline.ts";
import { StepQueue } from "../../write/step-queue.ts";
import type { Write } from "../../write/write-types.ts";
import { firstAllowed, noSingleGrant, planEach } from "./choose.ts";
import { makeWithHooksOnce } from "./hooks-once.ts";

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
export function candidates(
  { roles, coversRows }: Alternatives,
  kind: Kind,
  permissions: readonly Permission[],
  all?: readonly Kind[],
): Role[] {
  const { changed, listed, found } = kindsNear(kind);
  const isCovered = (wide: Role, narrow: Role): boolean =>
    (all ?? changed).every((one) => covers(wide, narrow, one)) &&
    listed.every((one) => covers(wide, narrow, one, ["list"])) &&
    (all ?? found).every((one) => coversRows(wide, narrow, one));
  // The answer is shown as the alternative sees it.
  const withheld = (role: Role): number => role.rightsTo(kind).withheld.length;
  return widest(roles.filter(having(kind, permissions)), isCovered).sort((a, b) => withheld(a) - withheld(b));
}

/** The context in which one of the caller's alternatives writes. */
export function contextOf(context: RepositoryContext, { viewOf }: Alternatives, role: Role): RepositoryContext {
  return { ...context, view: { ...viewOf(role), combined: context.view } };
}

/**
 * The write as the first alternative that allows all of it would make it. Where only one can, that is an ordinary write.
 * Otherwise they are tried in turn, each under a savepoint.
 */
export function writeAsOneAlternative(
  context: RepositoryContext,
  alternatives: Alternatives,
  permissions: readonly Permission[],
  plan: (context: RepositoryContext) => Write<unknown>,
): Write<unknown> {
  const { kind, reserved, drawKey } = context;
  const roles = candidates(alternatives, kind, permissions);
  const newDrawer = sameKeys(drawKey ?? newKey);
  const writes = planEach(
    roles,
    (role, at) => {
      const own = { ...contextOf(context, alternatives, role), reserved: [...(reserved ?? [])] };
      if (roles.length === 1) return plan(own);
      const write = plan({ ...own, drawKey: newDrawer(), slotSuffix: `_of${at}` });
      // A hook gets this context, and what it creates needs keys of its own.
      return { ...write, context: { ...write.context, drawKey } };
    },
    () => noSingleGrant(kind, permissions),
  );
  const [first] = writes;
  reserved?.splice(0, reserved.length - (first.context.reserved?.length ?? 0));
  if (writes.length === 1) return first;
  // Only an interactive write runs hooks.
  const interactive = writes.filter(({ isInteractive }) => isInteractive);
  const ways = [
    ...writes.flatMap((write) => (write.isInteractive ? [] : (session: Session) => make(write, session))),
    ...(interactive.length > 0 ? [(session: Session) => makeWithHooksOnce(interactive, session)] : []),
  ];
  return {
    context,
    locks: writes.flatMap(({ locks }) => locks),
    isInteractive: true,
    answeredKinds: [],
    begin: async (queue) => {
      if (!queue.isEmpty) await queue.send();
      const result = await firstAllowed(ways, (way) => queue.session.transaction(way));
      return { changes: [], answer: () => result };
    },
    explain: () => undefined,
    isRace: (postgresError) => writes.some((write) => write.isRace?.(postgresError)),
  };
}

/** Makes functions that all draw the same keys, in the same order. */
function sameKeys(draw: () => Key): () => () => Key {
  const keys: Key[] = [];
  return () => {
    let at = 0;
    return () => (keys[at++] ??= draw());
  };
}

async function make(write: Write<unknown>, session: Session): Promise<unknown> {
  const queue = new StepQueue(session, write.context.view.tenant);
  const answer = await runStages(write, session, queue);
  await queue.send();
  return answer();
}
