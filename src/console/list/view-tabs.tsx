import type { VNode } from "preact";
import type { Finder } from "../filter/finder-form.tsx";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { changed, hrefOf, withQuery } from "../state/route.ts";
import { fromFirstPage, withoutFinder } from "./view-query.ts";

const TABS: Readonly<Record<string, string>> = { "": "Table", chart: "Chart", bin: "Recycle bin" };

interface ViewTabsProps {
  kind: Kind;
  views: readonly string[];
  view: string;
  query: URLSearchParams;
  /** The finder whose matches are on screen. */
  finder: Finder | undefined;
}

/** Each tab keeps the choices made in the others. A finder's table and its chart lead to each other. */
export function ViewTabs({ kind, views, view, query, finder }: ViewTabsProps): VNode {
  const placeOf = (tab: string): string => {
    const target = finder && view === "chart" && tab === "" ? finder.name : tab;
    const keepsFinder = target === "chart" ? finder : target === finder?.name;
    const kept = changed(fromFirstPage(keepsFinder ? query : withoutFinder(query)), {
      finder: target === "chart" ? finder?.name : "",
      // The bin has an order of its own.
      ...([view, target].includes("bin") && { sort: "" }),
    });
    return withQuery(target ? `${kind.path}/${target}` : kind.path, kept);
  };
  return (
    <nav class="tabs views" aria-label="Views">
      {views.map((tab) => (
        <a key={tab} href={hrefOf(placeOf(tab))} aria-current={tab === view ? "page" : undefined}>
          {TABS[tab] ?? headingOf(tab)}
        </a>
      ))}
    </nav>
  );
}
