import { getTableColumns } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import * as v from "valibot";
import { unknownNameInOption } from "../declare/check-field-options.ts";
import { type Declaration, declarationError } from "../declare/declaration.ts";
import type { Field } from "../graph/field.ts";
import { TIME_ZONE } from "../values/time-zone.ts";
import { checksOf } from "./checks.ts";
import { ruledFields, type SequenceOption } from "./rule-options.ts";
import { yearFromMistake } from "./sequence/year-source.ts";

/** Checks as much of the declared rules as one entity can tell. Their paths are checked with the model. */
export function checkRuleOptions(declaration: Declaration, fields: readonly Field[], table: () => PgTable): void {
  const ruled = ruledFields(declaration).map(([name]) => name);
  if (ruled.length === 0) return;
  const fieldOf = (name: string): Field => fields.find((field) => field.name === name) as Field;
  const taken = ruled.find((name, at) => {
    const { generated, defaultFn, onUpdateFn } = getTableColumns(table())[name] ?? {};
    return ruled.indexOf(name) !== at || name in declaration.derive || generated || defaultFn || onUpdateFn;
  });
  const unique = declaration.unique.flat().find((name) => fieldOf(name).rule === "rollup");
  const mistakes = [
    taken && `"${taken}" gets its value in two ways. Leave it one rule, and no derive, generated value or function.`,
    unique && `"${unique}" is rolled up, so it can't be unique.`,
    ...Object.entries(declaration.sequences).map(([name, sequence]) =>
      sequenceMistake(declaration, name, sequence, fieldOf, fields),
    ),
    ...checksOf(declaration, table()).map(
      ({ name, message, readsRollup }) =>
        readsRollup &&
        !message &&
        `the check "${name}" is on a rollup, so it needs a message: { condition: sql\`…\`, message: "…" }.`,
    ),
  ];
  const mistake = mistakes.find((one) => one);
  if (mistake) throw declarationError(declaration.name, mistake);
}

function sequenceMistake(
  declaration: Declaration,
  name: string,
  sequence: SequenceOption,
  fieldOf: (name: string) => Field,
  allFields: readonly Field[],
): string | undefined {
  const { on, start = 1, year, timeZone } = sequence;
  const fields = [name, ...(year === undefined ? [] : [year])].map(fieldOf);
  const unsuited = fields.find(
    ({ type, nullable, fixedDefault }) =>
      !["integer", "bigint"].includes(type.name) || fixedDefault !== undefined || (on !== undefined && !nullable),
  );
  const mistake =
    (unsuited &&
      `needs "${unsuited.name}" to be an integer or a bigint with no default${on === undefined ? "" : ", and nullable"}.`) ||
    (!Number.isSafeInteger(start) && "needs a whole number as its start.") ||
    (timeZone !== undefined &&
      (year === undefined || !v.is(TIME_ZONE, timeZone)) &&
      'takes a timeZone such as "Europe/Berlin", and only with a year.') ||
    yearFromMistake(sequence, allFields);
  if (mistake) return `the sequence "${name}" ${mistake}`;
  return on === undefined ? undefined : actionMistake(declaration, name, [on].flat());
}

/** Postgres sees a change of state, and not the action that made it. */
function actionMistake({ lifecycle }: Declaration, name: string, numbering: readonly string[]): string | undefined {
  const actions = Object.entries(lifecycle?.actions ?? {});
  const unknownName = unknownNameInOption(
    "sequences",
    "action",
    numbering,
    actions.map(([known]) => known),
  );
  const movesOf = (isNumbering: boolean): string[] =>
    actions
      .filter(([action]) => numbering.includes(action) === isNumbering)
      .flatMap(([, { from, to }]) => [from].flat().map((state) => `${state} to ${to}`));
  const others = [...movesOf(false), ...actions.map(([, { to }]) => `${to} to ${to}`)];
  const shared = movesOf(true).find((move) => others.includes(move));
  return (
    unknownName ??
    (shared &&
      `the sequence "${name}" can't tell its action from another write that moves ${shared}. Give it a state of its own.`)
  );
}
