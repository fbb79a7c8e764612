import type { VNode } from "preact";
import { call } from "../../api/call.ts";
import { fieldOf } from "../../model/model.ts";
import type { Kind, Page } from "../../model/outline.ts";
import { changed, go, type Route, withQuery } from "../../state/route.ts";
import { useLoad } from "../../state/use-load.ts";
import { Labelled } from "../../ui/labelled.tsx";
import { Select } from "../../ui/select.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Value } from "../../ui/value.tsx";
import { type Bar, Bars, everyMonth, monthOf } from "./bars.tsx";
import { chartOf, groupingsOf, isMonthly, MOST_BARS, measuresOf } from "./chart-query.ts";

interface Group {
  readonly group: Readonly<Record<string, unknown>>;
  readonly count: number;
  readonly sum?: Readonly<Record<string, string>>;
}

export function Chart({ kind, route, path }: { kind: Kind; route: Route; path: string }): VNode {
  const chart = chartOf(kind, route.query);
  const load = useLoad(`${route.visit} ${path}`, async () => ({ ...(await call<Page<Group>>(path)), ...chart }));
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
                <Bars bars={everyMonth(bars, MOST_BARS)} labelOf={monthOf} isUpright />
              ) : (
                <Bars bars={bars} labelOf={(value) => <Value field={fieldOf(kind, by)} value={value} />} />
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
