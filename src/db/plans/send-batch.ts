import type { Driver } from "../driver/neon-driver.ts";
import { type Entry, openingOf } from "../entry.ts";
import { isPostgresError } from "../errors/postgres-error.ts";
import { givingUpAfter, type TimeLeft } from "../limits/deadline.ts";
import { withGuards } from "../limits/guarded-statements.ts";
import { parseRecords } from "../records.ts";
import type { Cells, Statement } from "../statement.ts";
import { APPLICATION_SQL } from "./marks.ts";
import type { KeptFunction, Shape } from "./shapes.ts";

/** The function is gone: a migration or another shape has taken its slot, or a replica lags. */
const MISSING = /^(42883|3F000)/;
/** The function declined, could not be compiled, or ran out of its part of the time. */
const UNSUITED = /^(KD002|57014|42|0A)/;
/** A kept plan may be a poor one for this tenant, so most of the time is saved for the statements themselves. */
const KEPT_PART_OF_TIME = 1 / 5;

const READ_ONLY: Statement = { text: "set transaction read only", params: [] };

/**
 * Runs the statements as one transaction, in one round trip. A shape that is sent often goes as a call of a function
 * that keeps its plans. Whatever is wrong with that function, the statements themselves decide the outcome.
 */
export async function sendBatch(
  database: Driver,
  enter: Entry,
  statements: readonly Statement[],
  readOnly: boolean,
  timeLeft: TimeLeft,
): Promise<Cells[][]> {
  const { tenant } = enter;
  if (tenant === undefined) return sendPlain(database, openingOf(enter, timeLeft()), statements, readOnly, false);

  const driver = givingUpAfter(timeLeft, database);
  const { shapes } = driver;
  const shape = shapes.of(statements, readOnly);
  const kept = !enter.isOutOfTurn && shapes.functionFor(shape, tenant, statements);
  const reportsCalls = kept && shapes.calls.isDue;
  if (kept && !reportsCalls) {
    shapes.calls.add(kept.name);
    const opening = openingOf(enter, Math.ceil(timeLeft() * KEPT_PART_OF_TIME));
    try {
      return parseRecords(await driver.value(call(kept, enter, opening, statements)), kept.columns);
    } catch (error) {
      const code = isPostgresError(error) ? error.code : "";
      if (MISSING.test(code)) shapes.forgetAll();
      else if (UNSUITED.test(code)) shapes.exempt(shape, tenant);
      else throw error;
    }
  }
  const opening = withChecks(openingOf(enter, timeLeft()), shape, readOnly);
  return reportsCalls || shapes.isDue(shape)
    ? sendAndOffer(driver, opening, statements, readOnly, shape)
    : sendPlain(driver, opening, statements, readOnly, true);
}

function call(
  { name }: KeptFunction,
  { precondition }: Entry,
  enter: Statement,
  statements: readonly Statement[],
): Statement {
  const from = precondition ? ` from ${precondition}` : "";
  return {
    text: `select kindred_plans.${name}($1, $2, $3, $4, kindred.time_limit($5), $${enter.params.length + 1}, $6)${from}`,
    params: [...enter.params, statements.flatMap(({ params }) => params)],
  };
}

/** Adds what a kept function does for itself. */
function withChecks(enter: Statement, { seeks, scans }: Shape, readOnly: boolean): Statement {
  const tables = [...seeks, ...scans];
  if (tables.length === 0) return enter;
  const processor = readOnly && scans.length > 0 ? ", kindred.take_processor($1)" : "";
  // Either check may wait, and the first statement gets only the time that they leave.
  const text = `${enter.text}${processor}, kindred.plan_for_new_tenant($${enter.params.length + 1}), kindred.limit_time()`;
  return { text, params: [...enter.params, tables] };
}

async function sendPlain(
  driver: Driver,
  opening: Statement,
  statements: readonly Statement[],
  readOnly: boolean,
  isTimed: boolean,
): Promise<Cells[][]> {
  const sharesSnapshot = readOnly && needsSharedSnapshot(statements);
  const { all, ownResults } = withGuards(statements, { isTimed, sharesSnapshot });
  const results = await driver.batch([opening, ...all], { isRead: readOnly, sharesSnapshot, readOnly });
  return ownResults(results).map(({ rows }) => rows);
}

/**
 * A statement that is alone takes its own snapshot, after it has locked the tables that it names, and so needs no check
 * for a rewrite. The application's SQL may reach others through a function.
 */
function needsSharedSnapshot(statements: readonly Statement[]): boolean {
  return statements.length > 1 || statements.some(({ text, rows }) => rows || text.includes(APPLICATION_SQL));
}

/** Also asks for a function for this shape. Making one is a write, so a read becomes read-only just after. */
async function sendAndOffer(
  driver: Driver,
  opening: Statement,
  statements: readonly Statement[],
  isRead: boolean,
  shape: Shape,
): Promise<Cells[][]> {
  const { most, calls } = driver.shapes;
  const offer = {
    text: "select kindred.keep_plans($1, $2, $3, $4, $5, $6, $7) as name",
    params: [statements.map(({ text }) => text), isRead, shape.seeks, shape.scans, most, shape.uses, calls.take()],
  };
  shape.uses = 0;
  const guarded = withGuards(statements, { isTimed: true, sharesSnapshot: isRead });
  const all = [opening, offer, ...(isRead ? [READ_ONLY] : []), ...guarded.all];
  const answer = await driver
    .batch(all, { isRead, sharesSnapshot: isRead, readOnly: false })
    .catch((error: unknown) => {
      // The function was undone with the rest.
      driver.shapes.noteFailedOffer(shape);
      throw error;
    });
  const name = answer[1]?.rows[0]?.name;
  const results = guarded.ownResults(answer);
  // Another was being made.
  if (name === "") shape.usesUntilOffer = 1;
  shape.kept = name ? { name, columns: results.map(({ columns }) => columns) } : undefined;
  return results.map(({ rows }) => rows);
}
