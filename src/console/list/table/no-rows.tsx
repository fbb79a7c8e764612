import type { VNode } from "preact";
import type { Kind } from "../../model/outline.ts";
import { wordsOf } from "../../model/words.ts";
import { describeSearch } from "../../search/search-terms.ts";
import { hrefOf, type Route, withQuery } from "../../state/route.ts";
import { Empty } from "../../ui/states.tsx";
import { fromFirstPage, matchOf, pageOf } from "../view-query.ts";

export function NoRows({ kind, route: { path, query }, isBin }: { kind: Kind; route: Route; isBin: boolean }): VNode {
  const plural = wordsOf(kind.plural);
  if (pageOf(query) > 1) {
    return (
      <Empty title="This page is past the end">
        <a href={hrefOf(withQuery(path, fromFirstPage(query)))}>Go to the first page</a>
      </Empty>
    );
  }
  const match = matchOf(query);
  if (match.size > 0) {
    const rest = new URLSearchParams([...query].filter(([name]) => !match.has(name)));
    return (
      <Empty title={`No ${plural} match`}>
        {match.has("q") && <p>The search is by {describeSearch(kind)}.</p>}
        <a href={hrefOf(withQuery(path, rest))}>Clear the search and filters</a>
      </Empty>
    );
  }
  if (kind.finders.some(({ name }) => path.endsWith(`/${name}`))) return <Empty title={`No ${plural} match`} />;
  return (
    <Empty title={isBin ? "The recycle bin is empty" : `No ${plural} yet`}>
      <p>{isBin ? `Deleted ${plural} wait here.` : "They will show here once they are created."}</p>
    </Empty>
  );
}
