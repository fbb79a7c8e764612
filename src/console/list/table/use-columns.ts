import { useLayoutEffect } from "preact/hooks";
import type { Field, Kind } from "../../model/outline.ts";
import { changed, go, type Route, withQuery } from "../../state/route.ts";
import { allColumnsOf, defaultColumnsOf } from "./columns.ts";

export interface Columns {
  readonly shown: readonly Field[];
  /** Without names, it goes back to the default. */
  choose(names?: readonly string[]): void;
}

/**
 * The address holds the choice, so that a link shows the same view to everyone. The browser remembers it too, for when
 * the kind's list is next opened with no parameters.
 */
export function useColumns(kind: Kind, { path, query, visit }: Route): Columns {
  const key = `kindred columns ${document.baseURI} ${kind.id}`;
  const show = (columns: string | undefined): void => go(withQuery(path, changed(query, { columns })), "replaceState");
  const remembered = query.size === 0 ? withStorage((storage) => storage.getItem(key)) : undefined;
  useLayoutEffect(() => {
    if (remembered) show(remembered);
  }, [visit]);
  const chosen = (query.get("columns") ?? remembered)?.split(",");
  return {
    shown: chosen
      ? allColumnsOf(kind).filter(({ name }, at) => at === 0 || chosen.includes(name))
      : defaultColumnsOf(kind),
    choose: (names) => {
      withStorage((storage) => (names ? storage.setItem(key, names.join()) : storage.removeItem(key)));
      show(names?.join());
    },
  };
}

function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
