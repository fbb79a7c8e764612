import type { Comparison } from "../../routes/me/explain-filters.ts";
import { fieldOf, kindOf, offers, ownFields } from "../model/model.ts";
import type { Field, Kind } from "../model/outline.ts";
import { headingOf, labelOf } from "../model/words.ts";
import { COMPARISONS } from "./operators.ts";

/** What a condition is about: a field of the kind's own, or one that relations lead to. */
export interface Subject {
  /** As the API takes it: `customer.country`. */
  readonly path: string;
  readonly label: string;
  readonly field: Field;
}

type Relation = Kind["relations"][number];

const COUNT: Field = {
  ...{ name: "count", type: "integer", origin: "generated", operators: [...COMPARISONS, "between"], schema: {} },
  ...{ nullable: false, required: false, readOnly: true, hasDefault: false, searchable: false, unique: false },
};

const isToOne = ({ type }: Relation): boolean => type === "parent" || type === "reference";

const through = (relation: Relation, { path, label, field }: Subject): Subject => ({
  path: `${relation.name}.${path}`,
  label: `${headingOf(relation.name === "parent" ? (kindOf(relation.target)?.name ?? "") : relation.name)} › ${label}`,
  field,
});

const subjectOf = (field: Field): Subject => ({ path: field.name, label: labelOf(field), field });

/** Stands for a parameter that only the API understands, whose value is edited as it is written. */
export const verbatimSubject = (name: string): Subject => ({
  path: name,
  label: name,
  field: { ...COUNT, name, type: "text", operators: [] },
});

export const ownSubjects = (kind: Kind): Subject[] =>
  [...new Set([...ownFields(kind), ...kind.fields])]
    .filter(({ operators }) => operators.length > 0)
    .map((field) =>
      subjectOf(field.name === "id" && field.operators.includes("under") ? { ...field, target: kind.id } : field),
    );

/** The fields one relation away that the caller may read, and the number of members of each relation to many. */
export function relatedSubjects(kind: Kind): Subject[] {
  return kind.relations.flatMap((relation) => {
    const target = kindOf(relation.target);
    if (!target || !offers(target, isToOne(relation) ? "findById" : "findMany")) return [];
    const isWayBack = ({ name }: Field): boolean => !isToOne(relation) && !relation.link && name === relation.field;
    const fields = ownFields(target).filter((field) => field.operators.length > 0 && !isWayBack(field));
    const id = relation.link ? fieldOf(target, "id") : undefined;
    const member = id ? [{ path: "id", label: headingOf(target.name), field: { ...id, target: target.id } }] : [];
    const count = isToOne(relation) || fieldOf(target, "count") ? [] : [COUNT];
    return [...member, ...[...fields, ...count].map(subjectOf)].map((subject) => through(relation, subject));
  });
}

/** What a comparison is about, as the server has read it. */
export function subjectAt(kind: Kind, { via, field: name }: Pick<Comparison, "via" | "field">): Subject | undefined {
  const [first, ...rest] = via;
  if (first === undefined) {
    const field = fieldOf(kind, name) ?? (name === COUNT.name ? COUNT : undefined);
    return field && subjectOf(name === "id" ? { ...field, target: kind.id } : field);
  }
  const relation = kind.relations.find((one) => one.name === first);
  const target = kindOf(relation?.target);
  const inner = target && subjectAt(target, { via: rest, field: name });
  return relation && inner && through(relation, inner);
}
