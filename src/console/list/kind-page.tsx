import type { VNode } from "preact";
import { Chip } from "../filter/chip.tsx";
import { Filters } from "../filter/filters.tsx";
import { FinderForm, isFilledIn } from "../filter/finder-form.tsx";
import { may, mayImport } from "../model/abilities.ts";
import { apiPath, offers } from "../model/model.ts";
import { operationsOn } from "../model/operations.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf, wordsOf } from "../model/words.ts";
import { OperationButtons } from "../operations/operation-buttons.tsx";
import { useListSearch } from "../search/use-list-search.ts";
import { go, hrefOf, type Route, withQuery } from "../state/route.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { Heading } from "../ui/heading.tsx";
import { Icon } from "../ui/icon.tsx";
import { Empty } from "../ui/states.tsx";
import { Chart } from "./chart/chart.tsx";
import { chartQuery } from "./chart/chart-query.ts";
import { ExportButton } from "./export-button.tsx";
import { Listing } from "./listing.tsx";
import { OpenById } from "./open-by-id.tsx";
import { ColumnChooser } from "./table/column-chooser.tsx";
import { columnsOf, fieldsShownBy } from "./table/columns.ts";
import { useColumns } from "./table/use-columns.ts";
import { listQuery, withoutFinder, withSearch } from "./view-query.ts";
import { ViewTabs } from "./view-tabs.tsx";

/** The last segments of the views that a kind offers. A finder's is its name. */
export function viewsOf(kind: Kind): string[] {
  // What is deleted for good by itself still goes to the bin with a parent.
  const hasBin =
    offers(kind, "findMany") && (kind.parent || (kind.deletion === "soft" && kind.methods.includes("delete")));
  // A finder is served also where the kind has no list.
  const hasFinders = may(kind, kind.methods.includes("findMany") ? "list" : "get");
  const finders = hasFinders ? kind.finders.map(({ name }) => name) : [];
  return ["", ...finders, ...(offers(kind, "aggregate") ? ["chart"] : []), ...(hasBin ? ["bin"] : [])];
}

interface KindPageProps {
  kind: Kind;
  view: string;
  route: Route;
}

export function KindPage({ kind, view, route }: KindPageProps): VNode {
  const search = useListSearch(kind, route);
  const columns = useColumns(kind, route);
  const query = withSearch(route.query, search.parameters);
  const [isChart, isBin] = [view === "chart", view === "bin"];
  const finder = kind.finders.find(({ name }) => name === (isChart ? query.get("finder") : view));
  const matches = { place: finder ? `${kind.path}/${finder.name}` : kind.path, query: listQuery(query, isBin) };
  const path = apiPath(
    isChart ? withQuery(`${kind.path}/aggregate`, chartQuery(kind, query)) : withQuery(matches.place, matches.query),
  );
  const onScreen = { kind, query, columns: fieldsShownBy(kind, columns.shown) };
  const isOffered = finder ? isFilledIn(finder, query) : isChart || offers(kind, "findMany");
  return (
    <>
      <Heading title={headingOf(kind.plural)} crumbs={[{ label: headingOf(kind.domain) }]}>
        {isOffered && !(isChart && finder) && <CopyCurl path={path} />}
        <OperationButtons operations={operationsOn(kind, "collection")} target={{ place: kind.path }} />
        {isOffered && !isChart && !isBin && <ExportButton {...onScreen} finder={finder?.name} />}
        {mayImport(kind) && (
          <a class="button" href={hrefOf(`${kind.path}/import`)}>
            <Icon name="upload" />
            Import
          </a>
        )}
        {offers(kind, "create") && (
          <a class="button primary" href={hrefOf(`${kind.path}/new`)}>
            <Icon name="plus" />
            New {wordsOf(kind.name)}
          </a>
        )}
      </Heading>
      <ViewTabs
        kind={kind}
        views={viewsOf(kind)}
        view={view}
        query={route.query}
        finder={isOffered ? finder : undefined}
      />
      {finder && finder.params.length > 0 && <FinderForm finder={finder} route={route} />}
      {isOffered && (
        <Filters kind={kind} route={route}>
          {isChart && finder && (
            <Chip
              removal="Chart without the finder"
              onRemove={() => go(withQuery(route.path, withoutFinder(route.query)))}
            >
              {headingOf(finder.name)}
            </Chip>
          )}
          {!isChart && !isBin && <ColumnChooser kind={kind} columns={columns} />}
        </Filters>
      )}
      <div class="card">
        {isChart && isOffered && <Chart kind={kind} route={route} path={path} found={finder && matches} />}
        {!isChart && isOffered && (
          <Listing
            kind={kind}
            route={route}
            path={path}
            columns={isBin ? columnsOf(kind, true) : columns.shown}
            matches={matches}
            isBin={isBin}
            exact={search.exact}
          />
        )}
        {!isOffered && finder && <Empty title={`Fill in the form to find ${wordsOf(kind.plural)}`} />}
        {!isOffered && !finder && <OpenById kind={kind} />}
      </div>
    </>
  );
}
