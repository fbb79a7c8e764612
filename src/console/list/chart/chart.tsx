import type { VNode } from "preact";
import { call } from "../../api/call.ts";
import { Failure } from "../../api/http.ts";
import { apiPath } from "../../model/model.ts";
import type { Kind, Page } from "../../model/outline.ts";
import { changed, go, type Route, withQuery } from "../../state/route.ts";
import { useLoad } from "../../state/use-load.ts";
import { Labelled } from "../../ui/labelled.tsx";
import { Select } from "../../ui/select.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Value } from "../../ui/value.tsx";
import { type Matches, readMatches, withIds } from "../read-matches.ts";
import { type Bar, Bars, monthOf, oldestFirst } from "./bars.tsx";
import { chartOf, chartQuery, groupedField, groupingsOf, isMonthly, MOST_BARS, measuresOf } from "./chart-query.ts";

interface Group {
  readonly group: Readonly<Record<string, unknown>>;
  readonly count: number;
  readonly sum?: Readonly<Record<string, string>>;
}

interface ChartProps {
  kind: Kind;
  route: Route;
  /** The API's path for the groups. */
  path: string;
  /** The finder's matches, if one is in use. */
  found: Matches | undefined;
}

/** A finder gives no groups, so its matches are grouped by their ids. */
async function pathOfFound(kind: Kind, found: Matches, chart: Record<string, string>): Promise<string | undefined> {
  const query = changed(found.query, { fields: "id", sort: "" });
  const ids = (await readMatches(kind, { ...found, query }, (_, path) => call<Page>(path))).map(({ id }) => id);
  const groups = chartQuery(kind, withIds(new URLSearchParams(chart), ids));
  return ids.length > 0 ? apiPath(withQuery(`${kind.path}/aggregate`, groups)) : undefined;
}

/** A date such as 9999-12-31 leaves too many months to fill. The chart then has only the months that have entities. */
function readGroups(path: string): Promise<Page<Group>> {
  return call<Page<Group>>(path).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.errors[0]?.path !== "fill") throw error;
    return call<Page<Group>>(path.replace(/(?<=[?&])fill=true\b/, "fill=false"));
  });
}

export function Chart({ kind, route, path, found }: ChartProps): VNode {
  const chart = chartOf(kind, route.query);
  const load = useLoad(
    found ? `${path} ${found.place} ${found.query}` : path,
    async () => {
      const asked = found ? await pathOfFound(kind, found, chart) : path;
      return { ...(asked ? await readGroups(asked) : { data: [], next: null }), ...chart };
    },
    route.visit,
  );
  const pick = (name: string) => (value: string) => go(withQuery(route.path, changed(route.query, { [name]: value })));
  return (
    <>
      <div class="chart-choices">
        <Labelled label="Show">
          {(tie) => <Select {...tie} choices={measuresOf(kind)} value={chart.sum} onPick={pick("sum")} />}
        </Labelled>
        <Labelled label="Group by">
          {(tie) => <Select {...tie} choices={groupingsOf(kind)} value={chart.by} onPick={pick("by")} />}
        </Labelled>
      </div>
      <Loaded load={load}>
        {({ data, next, by, sum }) => {
          if (data.length === 0) return <Empty title="There is nothing to chart" />;
          const bars = data.map((one): Bar => ({ key: one.group[by], amount: one.sum?.[sum] ?? String(one.count) }));
          return (
            <>
              {isMonthly(by) ? (
                <Bars bars={oldestFirst(bars)} labelOf={monthOf} isUpright />
              ) : (
                <Bars bars={bars} labelOf={(value) => <Value field={groupedField(kind, by)} value={value} />} />
              )}
              {next && (
                <p class="pager">
                  These are the {MOST_BARS} {isMonthly(by) ? "latest months" : "largest groups"}. Filter to see others.
                </p>
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}
