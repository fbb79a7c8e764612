import { call as read } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { apiPath, offers, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Kind, Page, Row } from "../../model/outline.ts";
import { withQuery } from "../../state/route.ts";
import type { Work } from "../../state/use-write.ts";

/** One entity's ordered list. Its rows hold the positions, and are the members themselves or the links to them. */
export interface OrderedList {
  readonly rowKind: Kind;
  readonly parentId: string;
  /** The name of the rows' position, and of their field that has a member's id. */
  readonly position: string;
  readonly memberId: string;
  nameOf(member: Row): string;
}

/** Nothing unless `holder` is the parent of ordered rows that the caller may move. */
export function orderedListOf(holder: Row | undefined, target: Kind, rowKind = target): OrderedList | undefined {
  const position = rowKind.fields.find(({ rule, readOnly }) => rule === "order" && !readOnly)?.name;
  const end = rowKind.fields.find((field) => field.target === target.id && field.name !== "parentId")?.name;
  const memberId = rowKind === target ? "id" : end;
  if (!holder || holder.deletedAt || !position || !memberId) return undefined;
  if (!offers(rowKind, "update") || !offers(rowKind, "findMany")) return undefined;
  return { rowKind, parentId: holder.id, position, memberId, nameOf: (member) => nameOf(target, member) };
}

/** Moves a member to where another stands, or by a number of places. Positions are read anew, since they shift unannounced. */
export function moveMember(list: OrderedList, member: Row, to: Row | number, reload: () => void): Work {
  const { rowKind, parentId, position, memberId } = list;
  const name = `“${list.nameOf(member)}”`;
  return async (call) => {
    const ids = typeof to === "number" ? [member.id] : [member.id, to.id];
    const query = { "parentId.eq": parentId, [`${memberId}.in`]: ids.join() };
    const { data } = await read<Page>(apiPath(withQuery(rowKind.path, query)));
    const [row, other] = ids.map((id) => data.find((one) => one[memberId] === id));
    if (!row || data.length < ids.length) {
      reload();
      throw new Failure({ detail: `${name} was not moved, because someone has changed the list.` });
    }
    const path = apiPath(placeOf(rowKind, row.id));
    const moving = (place: unknown) => ({ method: "PATCH", body: JSON.stringify({ [position]: place }) });
    const place = other ? other[position] : Math.max(1, Number(row[position]) + Number(to));
    const saved = await call<Row>(path, moving(place));
    reload();
    const undo: Work = async (callAgain) => {
      await callAgain(path, { ...moving(row[position]), version: saved.version }).catch((error) => {
        const isOvertaken = [404, 412].includes(failureOf(error).status);
        throw isOvertaken
          ? new Failure({ detail: `Nothing was undone, because someone has changed ${name} since.` })
          : error;
      });
      reload();
      return { text: "Undone." };
    };
    return { text: `Moved ${name} to position ${saved[position]}.`, undo };
  };
}
