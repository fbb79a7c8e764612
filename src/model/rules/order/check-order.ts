import { type Declaration, declarationError } from "../../declare/declaration.ts";
import { POSITION, positionColumns } from "./position.ts";

/** What has a bearing on the order, among the options that `entity()` was given. */
type Options = Pick<Declaration, "columns"> &
  Partial<Pick<Declaration, "ordered" | "parent" | "manyToMany" | "derive" | "rollups" | "sequences" | "copies">> & {
    readonly unique?: readonly unknown[];
    readonly indexes?: readonly unknown[];
  };

/** Gives an ordered entity its column, and the index that finds the end of a list and reads it in order. */
export function withPosition<Given extends Options>(name: string, options: Given): Given {
  if (!options.ordered) return options;
  const mistake = orderMistake(options);
  if (mistake) throw declarationError(name, mistake);
  const key = ["parentId", POSITION] as const;
  const others = options.indexes?.filter((names) => String(names) !== String(key)) ?? [];
  return { ...options, columns: { ...options.columns, ...positionColumns() }, indexes: [...others, key] };
}

function orderMistake(options: Options): string | undefined {
  const { columns, manyToMany = {}, unique = [], derive = {} } = options;
  const ends = Object.values(manyToMany);
  if (ends.length > 0 && !ends.includes("parentId"))
    return 'a link is ordered within its parent. Make the end that holds the list its parent, and name "parentId" in manyToMany.';
  if (!("parent" in options))
    return "only a child or a link can be ordered, since each list belongs to a parent. Give it a parent, or sort by a column of your own.";
  if (POSITION in columns) return `ordered adds the column "${POSITION}". Remove your own column, or rename it.`;
  if (unique.flat().includes(POSITION)) return `ordered keeps "${POSITION}" free of repeats. Remove it from unique.`;
  const computing = ["derive", "rollups", "sequences", "copies"] as const;
  const rival = computing.find((option) => POSITION in (options[option] ?? {}));
  if (rival) return `ordered gives "${POSITION}" its value. Remove it from ${rival}.`;
  const [derived] = Object.entries(derive).find(([, { from }]) => from.includes(POSITION)) ?? [];
  return derived && `"${derived}" can't be derived from "${POSITION}", which changes when other members move.`;
}
