import { allKinds, kindOf, offers, ownFields } from "../../model/model.ts";
import type { Field, Kind } from "../../model/outline.ts";

export interface ChildList {
  readonly name: string;
  readonly target: Kind;
}

export interface LinkList extends ChildList {
  readonly link: Kind;
}

export interface ReferrerList {
  readonly target: Kind;
  readonly field: Field;
}

export const childKinds = (kind: Kind): Kind[] => allKinds().filter(({ parent }) => parent === kind.id);

export const descendantKinds = (kind: Kind): Kind[] =>
  childKinds(kind).flatMap((child) => [child, ...descendantKinds(child)]);

export function linkLists(kind: Kind): LinkList[] {
  return kind.relations.flatMap((relation) => {
    const [target, link] = [kindOf(relation.target), kindOf(relation.link)];
    return target && link && offers(target, "findMany") ? { name: relation.name, target, link } : [];
  });
}

/** The order of a link shows in its list. */
const hasOnlyEnds = (link: Kind): boolean => ownFields(link).filter(({ rule }) => rule !== "order").length === 2;

/** Of a link below a parent, the reference to its other end. */
export function linkedField(kind: Kind): Field | undefined {
  const isLink = kindOf(kind.parent)?.relations.some(({ link }) => link === kind.id);
  return isLink && hasOnlyEnds(kind)
    ? ownFields(kind).find(({ name, target }) => target && name !== "parentId")
    : undefined;
}

/** The links that refer to this kind without being its children, as a product's links refer to a tag. */
export function linksFromElsewhere(kind: Kind): { link: Kind; ownEnd: string; otherEnd: Field }[] {
  return kind.relations.flatMap(({ link: id, field: ownEnd, target }) => {
    const link = kindOf(id);
    const otherEnd = link?.fields.find((field) => field.target === target && field.name !== ownEnd);
    return link && otherEnd && ownEnd !== "parentId" ? { link, ownEnd, otherEnd } : [];
  });
}

/** A link that holds nothing but its two ends is told in full by the list that leads through it. */
const isShownAsLinks = (kind: Kind, other: Kind): boolean =>
  hasOnlyEnds(other) && kind.relations.some(({ link }) => link === other.id);

export function childLists(kind: Kind): ChildList[] {
  return kind.relations.flatMap(({ name, type, target: id }) => {
    const target = kindOf(id);
    return type === "children" && target && !isShownAsLinks(kind, target) ? { name, target } : [];
  });
}

/** Also references that have no named way back, since a filter finds those as well. */
export function referrerLists(kind: Kind): ReferrerList[] {
  return allKinds()
    .filter((other) => offers(other, "findMany") && !isShownAsLinks(kind, other))
    .flatMap((other) =>
      other.fields
        .filter(({ name, target }) => target === kind.id && name !== "parentId")
        .map((field) => ({ target: other, field })),
    );
}

/** Whether the API lets the parent's form make this change to a child. */
export function mayChangeInList(child: Kind, change: "create" | "update" | "delete"): boolean {
  const list = kindOf(child.parent)?.relations.find(({ type, target }) => type === "children" && target === child.id);
  // The answer to the form shows the list, which is a read through a relation.
  return Boolean(list?.changes?.includes(change)) && !child.withheld.relations;
}

export function mayChangeLinks(kind: Kind, { name, link }: LinkList, method: "create" | "delete"): boolean {
  const needsMore = method === "create" && link.fields.some(({ required, target }) => required && !target);
  const changes = kind.relations.find((relation) => relation.name === name)?.changes ?? [];
  return !needsMore && changes.includes(method) && !link.withheld.relations;
}
