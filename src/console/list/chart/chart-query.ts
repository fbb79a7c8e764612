import { relatedSubjects, type Subject } from "../../filter/subjects.ts";
import { fieldOf, isNumeric, isOrdered, ownFields } from "../../model/model.ts";
import type { Field, Kind } from "../../model/outline.ts";
import { headingOf, labelOf } from "../../model/words.ts";
import { changed } from "../../state/route.ts";
import type { Choice } from "../../ui/select.tsx";
import { matchOf } from "../view-query.ts";

export const MOST_BARS = 36;

const isDated = ({ type }: Field): boolean => type === "date" || type === "instant";

export const isMonthly = (by: string): boolean => by.endsWith(".month");

export function groupingsOf(kind: Kind): Choice[] {
  const fields = [...ownFields(kind), ...kind.fields.filter(({ name }) => /^(cre|upd)ated/.test(name))];
  return [
    ...fields.filter(isDated).map((field): Choice => [`${field.name}.month`, `${labelOf(field)}, by month`]),
    ...fields
      .filter((field) => !isDated(field) && isOrdered(field))
      .map((field): Choice => [field.name, labelOf(field)]),
    ...memberGroupings(kind).map(({ path, label }): Choice => [path, label]),
  ];
}

/** For each many-to-many relation whose members the caller may list, a grouping by member. */
function memberGroupings(kind: Kind): Subject[] {
  const linked = kind.relations.filter(({ link }) => link);
  return relatedSubjects(kind).flatMap((subject) => {
    const relation = linked.find(({ name }) => subject.path === `${name}.id`);
    return relation ? { ...subject, label: headingOf(relation.name) } : [];
  });
}

/** The field that holds a group's value. */
export function groupedField(kind: Kind, by: string): Field | undefined {
  return fieldOf(kind, by) ?? memberGroupings(kind).find(({ path }) => path === by)?.field;
}

/** A number that an entity is known by is no amount. */
export function measuresOf(kind: Kind): Choice[] {
  const sums = ownFields(kind).filter((field) => isNumeric(field) && !kind.naming.keys.includes(field.name));
  return [["", "Count"], ...sums.map((field): Choice => [field.name, `Sum of ${labelOf(field).toLowerCase()}`])];
}

/** `sum` is blank for a count. Unless the address says, the grouping is the one likeliest to have a few groups. */
export function chartOf(kind: Kind, query: URLSearchParams): { by: string; sum: string } {
  const fields = ownFields(kind);
  const dated = fields.find(isDated);
  const likely = dated ? `${dated.name}.month` : fields.find(({ type, target }) => type === "enum" || target)?.name;
  const state = kind.lifecycle && fieldOf(kind, kind.lifecycle.field)?.name;
  return { by: query.get("by") ?? state ?? likely ?? "createdAt.month", sum: query.get("sum") ?? "" };
}

/** The latest months, empty ones too, or the largest groups. */
export function chartQuery(kind: Kind, query: URLSearchParams): URLSearchParams {
  const { by, sum } = chartOf(kind, query);
  const sort = isMonthly(by) ? `-${by}` : sum ? `-sum.${sum}` : "-count";
  return changed(matchOf(query), {
    groupBy: by,
    sum,
    sort,
    fill: isMonthly(by) ? "true" : "",
    limit: String(MOST_BARS),
  });
}
