import { sql } from "drizzle-orm";
import { LIMITS } from "../../../model/limits.ts";
import { Problem } from "../../../model/problem.ts";
import type { ListPlan } from "../../../query/plan.ts";
import { selectKeys } from "../../../query/sql/listed-keys.ts";
import type { RepositoryContext } from "../../context.ts";

/** They are about 2 MB of text. */
const KEYS_PER_ROUND_TRIP = 100_000;

/** The keys of every row of a list, in its order and as they stood at one instant. Each takes 8 bytes. */
export async function readOrderedKeys(context: RepositoryContext, plan: ListPlan): Promise<BigInt64Array> {
  const query = selectKeys(context.view, plan, KEYS_PER_ROUND_TRIP + 1);
  const [[all] = []] = await context.session.read([sql`select array_to_string(array(${query}), ',') as keys`]);
  const keys = all?.keys ? all.keys.split(",") : [];
  return keys.length <= KEYS_PER_ROUND_TRIP ? BigInt64Array.from(keys, BigInt) : fetchKeys(context, plan);
}

/** The transaction never waits for the client, so it ends as soon as Postgres has sent the keys. */
function fetchKeys({ session, view }: RepositoryContext, plan: ListPlan): Promise<BigInt64Array> {
  return session.transaction(async (transaction) => {
    const query = selectKeys(view, plan, LIMITS.exportRows + 1);
    await transaction.read([sql`declare exported no scroll cursor for ${query}`]);
    const keys = new BigInt64Array(new ArrayBuffer(0, { maxByteLength: 8 * LIMITS.exportRows }));
    for (;;) {
      const [rows = []] = await transaction.read([sql.raw(`fetch ${KEYS_PER_ROUND_TRIP / 2} from exported`)]);
      if (rows.length === 0) break;
      const start = keys.length;
      if (start + rows.length > LIMITS.exportRows) throw tooManyRows();
      keys.buffer.resize(8 * (start + rows.length));
      for (const [at, { id }] of rows.entries()) keys[start + at] = BigInt(String(id));
    }
    await transaction.read([sql`close exported`]);
    return keys;
  });
}

function tooManyRows(): Problem {
  const most = LIMITS.exportRows.toLocaleString("en");
  return new Problem("too_large", `A filtered or sorted export may have at most ${most} rows. Narrow its filter.`);
}
