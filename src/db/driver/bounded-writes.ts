import { sql } from "drizzle-orm";
import { LIMITS } from "../../model/limits.ts";
import { BYTES_PER_PART, PAST_THE_LIMIT } from "../answer-size.ts";
import { compile, type Modification, type Statement } from "../statement.ts";

/**
 * Has Postgres measure the rows that a write answers with, and roll the write back if they are too many. Over HTTP the
 * Worker sees them only after the commit, which is too late to refuse. A kept plan doesn't come this way, and so pays
 * nothing: its function gives up at a far smaller answer.
 */
export function withBoundedWrites(statements: readonly Statement[]): readonly Statement[] {
  const first = statements.findIndex(({ modification }) => modification);
  if (first < 0) return statements;
  return statements.map((one, at) => (one.modification ? compile(measured(one.modification, at === first)) : one));
}

function measured(step: Modification, isFirst: boolean): Modification {
  // The subquery runs once, before the first row is sent.
  const answer = sql.raw(`
    select * from "~measured" where (
      select kindred.add_to_answer(
        sum(kindred.size_of_row(to_json("~one")::text, ${BYTES_PER_PART})), ${isFirst}, ${LIMITS.answerBytes}, '${PAST_THE_LIMIT}')
      from "~measured" as "~one")`);
  return { with: [...step.with, sql`"~measured" as (${step.answer})`], answer };
}
