import type { PgColumnBuilderBase } from "drizzle-orm/pg-core";
import type { Columns } from "./declaration.ts";
import { targetOf } from "./ref.ts";

/** What a Drizzle builder has been told. It keeps this in a protected member. */
interface BuilderConfig {
  readonly notNull: boolean;
  readonly hasDefault: boolean;
  readonly enumValues?: readonly string[];
}

const configOf = (column: PgColumnBuilderBase): BuilderConfig =>
  (column as unknown as { config: BuilderConfig }).config;

/** Whether `columns` have every column of `set`, as strictly declared. It must agree with `AddedBy`, its type-level twin. */
export function hasColumnSet(columns: Columns, set: Columns): boolean {
  return Object.entries(set).every(([name, wanted]) => {
    const column = columns[name];
    if (column?.constructor !== wanted.constructor || targetOf(column)?.() !== targetOf(wanted)?.()) return false;
    const [has, needs] = [configOf(column), configOf(wanted)];
    return (
      (has.notNull || !needs.notNull) &&
      (has.hasDefault || !needs.hasDefault) &&
      (!needs.enumValues || has.enumValues?.every((value) => needs.enumValues?.includes(value)))
    );
  });
}
