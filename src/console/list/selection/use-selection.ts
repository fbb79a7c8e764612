import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Failure, failureOf } from "../../api/http.ts";
import { readRights } from "../../api/rights.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { type Matches, readMatches, withIds } from "../read-matches.ts";
import type { Rows } from "../use-rows.ts";

export interface Selection {
  /** By id, in the order of ticking. Each is as it was last read, so a write is refused if someone has changed it since. */
  readonly ticked: ReadonlyMap<string, Row>;
  readonly isReading: boolean;
  readonly failure: Failure | undefined;
  add(rows: readonly Row[]): void;
  remove(rows: readonly Row[]): void;
  clear(): void;
  addAllMatches(): void;
  /** Reads the selected rows again, and lets go of those that no longer match. */
  refresh(): void;
}

type State = Pick<Selection, "ticked"> & Partial<Pick<Selection, "isReading" | "failure">>;

const entriesOf = (rows: readonly Row[]): [string, Row][] => rows.map((row) => [row.id, row]);

/** Lasts through pages and orders, and ends when `scope`, which stands for the filters, changes. */
export function useSelection(kind: Kind, matches: Matches, scope: string, page: Rows | undefined): Selection {
  const [{ ticked, isReading = false, failure }, setState] = useState<State>({ ticked: new Map() });
  // Any change by hand outdates a read that is under way.
  const turn = useRef(0);
  const change = (next: (now: Selection["ticked"]) => Iterable<[string, Row]>): void => {
    turn.current++;
    setState((now) => ({ ticked: new Map(next(now.ticked)) }));
  };
  const clear = (): void => change(() => []);
  useLayoutEffect(clear, [scope]);

  const newer = entriesOf(page?.data ?? []).filter(([id, row]) => {
    const held = ticked.get(id);
    // An ancestor's state takes a row's actions away, and leaves its version.
    return (
      held && (held.version < row.version || (held.version === row.version && `${held.actions}` !== `${row.actions}`))
    );
  });
  useLayoutEffect(() => {
    if (newer.length === 0) return;
    setState((now) => ({ ...now, ticked: new Map([...now.ticked, ...newer.filter(([id]) => now.ticked.has(id))]) }));
  });

  const replaceBy = async (query: URLSearchParams): Promise<void> => {
    const own = ++turn.current;
    setState((now) => ({ ticked: now.ticked, isReading: true }));
    try {
      const rows = await readMatches(kind, { ...matches, query });
      await readRights(rows);
      if (own === turn.current) change(() => entriesOf(rows));
    } catch (error) {
      if (own === turn.current) setState((now) => ({ ticked: now.ticked, failure: failureOf(error) }));
    }
  };
  return {
    ticked,
    isReading,
    failure,
    clear,
    add: (rows) => change((now) => [...now, ...entriesOf(rows)]),
    remove: (rows) => {
      const ids = new Set(rows.map(({ id }) => id));
      change((now) => [...now].filter(([id]) => !ids.has(id)));
    },
    addAllMatches: () => void replaceBy(matches.query),
    refresh: () => {
      if (ticked.size > 0) void replaceBy(withIds(matches.query, [...ticked.keys()]));
    },
  };
}
