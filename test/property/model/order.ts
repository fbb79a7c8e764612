import { note } from "./call.ts";
import { KINDS } from "./kinds.ts";
import { isLive } from "./world.ts";

// During a write, a member of an ordered list holds the position that it asks for, or null. `settlePositions` ends that,
// after a write's deletes, after its updates and after its creates.

export const byPosition = (a, b) => a.position - b.position;

/** A whole list gives its order by itself. */
export const withoutPosition = (kind, entry) =>
  KINDS[kind].isOrdered ? Object.fromEntries(Object.entries(entry).filter(([name]) => name !== "position")) : entry;

/** Those that ask for a position get it, the oldest first. The others keep their order around them, and new ones go last. */
function arrange(call, members) {
  const roleOf = ({ id, position }) => {
    const before = (call.settled ?? call.before).get(id);
    if (position === null) return "appended";
    return isLive(before) && before.position === position ? "staying" : "asking";
  };
  const { asking = [], staying = [], appended = [] } = Object.groupBy(members, roleOf);
  for (const rows of [asking, staying]) rows.sort(byPosition);
  const next = (_, at) => (staying.length === 0 || asking[0]?.position <= at + 1 ? asking : staying).shift();
  return [...Array.from({ length: asking.length + staying.length }, next), ...appended];
}

/** Numbers the live members of each list from 1. The members of a whole list then trade places, to be in its order. */
export function settlePositions(call) {
  const { world, wholeLists, written } = call;
  const members = [...world.values()].filter((row) => KINDS[row.kind].isOrdered && isLive(row));
  for (const list of Map.groupBy(members, ({ kind, parentId }) => `${kind} ${parentId}`).values()) {
    const given = wholeLists.find((ids) => list.some(({ id }) => ids.includes(id))) ?? [];
    const waiting = given.filter((id) => list.some((row) => row.id === id));
    for (const [at, { id }] of arrange(call, list).entries()) {
      const row = world.get(given.includes(id) ? waiting.shift() : id);
      if (row.position !== at + 1 && !written.has(row.id)) note(call, "shifts a member");
      world.set(row.id, { ...row, position: at + 1 });
    }
  }
  call.settled = new Map(world);
}

/** The order in which a kind is listed if no sort is given. */
export function inOwnOrder(world, rows) {
  if (!KINDS[rows[0]?.kind]?.isOrdered) return rows;
  const ids = [...world.keys()];
  return rows.toSorted((a, b) => ids.indexOf(a.parentId) - ids.indexOf(b.parentId) || byPosition(a, b));
}
