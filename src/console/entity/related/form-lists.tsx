import type { VNode } from "preact";
import { offers } from "../../model/model.ts";
import { Children } from "./children.tsx";
import type { FormListProps } from "./form-list.ts";
import { Links } from "./links.tsx";
import { childLists, linkLists, mayChangeLinks } from "./relations.ts";

/** The lists that are saved with an entity: its links and its children. */
export function FormLists(props: FormListProps): VNode {
  const { kind, row } = props;
  // The API lists no links of a deleted entity.
  const links = linkLists(kind).filter((list) => (row ? !row.deletedAt : mayChangeLinks(kind, list, "create")));
  const children = childLists(kind).filter(({ target }) => offers(target, row ? "findMany" : "create"));
  return (
    <>
      {links.map((list) => (
        <Links key={list.name} list={list} {...props} />
      ))}
      {children.map((list) => (
        <Children key={list.name} list={list} Lists={FormLists} {...props} />
      ))}
    </>
  );
}
