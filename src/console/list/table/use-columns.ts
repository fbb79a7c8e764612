import { useState } from "preact/hooks";
import type { Field, Kind } from "../../model/outline.ts";
import { allColumnsOf, defaultColumnsOf } from "./columns.ts";

export interface Columns {
  readonly shown: readonly Field[];
  /** Without names, it goes back to the default. */
  choose(names?: readonly string[]): void;
}

/** The choice is kept in the browser, for each kind. Where storage is forbidden, it lasts until the list is left. */
export function useColumns(kind: Kind): Columns {
  const key = `kindred columns ${document.baseURI} ${kind.id}`;
  const [chosen, setChosen] = useState(() => withStorage((storage) => storage.getItem(key)?.split(",")));
  return {
    shown: chosen
      ? allColumnsOf(kind).filter(({ name }, at) => at === 0 || chosen.includes(name))
      : defaultColumnsOf(kind),
    choose: (names) => {
      setChosen(names && [...names]);
      withStorage((storage) => (names ? storage.setItem(key, names.join()) : storage.removeItem(key)));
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
