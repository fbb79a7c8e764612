import { APPLICATION_SQL } from "../../db/plans/marks.ts";
import type { Session } from "../../db/session.ts";
import { type Cells, compile, isAssertion, type Statement, type Step } from "../../db/statement.ts";
import type { Caching } from "../../model/declare/options/caching.ts";
import { ancestorsOf, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { LruCache } from "../../model/lru-cache.ts";
import { kindsRolledInto } from "../../model/rules/rollups.ts";
import type { Key } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { arrayLiteral } from "../../model/values/array.ts";

const CAPACITY_BYTES = 16 * 1024 * 1024;
/** One large answer must not push out all the others. */
const LARGEST_BYTES = CAPACITY_BYTES / 16;
const TENANTS_WRITTEN = 10_000;

interface CacheEntry {
  readonly rows: readonly Cells[][];
  readonly bytes: number;
  readonly generation: string;
  /** When the database was asked, and how many writes of the tenant this isolate had made by then. */
  readonly askedAt: number;
  readonly writes: number;
}

export interface CacheReader {
  readonly kind: Kind;
  readonly session: Session;
  readonly tenant: Key;
  readonly actor: string;
}

/**
 * The isolate's memory of what reads gave. An entry's key is the compiled SQL with its parameters, which holds the
 * tenant and the caller's row conditions, so callers share an entry only if they would be given the same rows.
 */
export class Cache {
  readonly #model: Model;
  readonly #default: Caching;
  readonly #entries = new LruCache<CacheEntry>(CAPACITY_BYTES);
  readonly #writes = new LruCache<number>(TENANTS_WRITTEN);

  constructor(model: Model, byDefault: Caching = false) {
    this.#model = model;
    this.#default = byDefault;
  }

  /** So that even with `maxAge`, a caller who comes back to this isolate reads what it wrote. */
  recordWrite(tenant: Key): void {
    this.#writes.set(tenant, (this.#writes.get(tenant) ?? 0) + 1);
  }

  /** The session to read a kind through. A transaction must see its own writes, and no one else may. */
  sessionFor(reader: CacheReader): Session {
    const { kind, session } = reader;
    const caching = kind.cache ?? this.#default;
    if (!caching || session.isTransaction) return session;
    return { ...session, read: (steps) => this.#read(reader, steps) };
  }

  #maxAgeMsOf({ cache = this.#default }: Kind): number {
    return typeof cache === "boolean" ? 0 : cache.maxAge * 1_000;
  }

  async #read({ kind, session, tenant, actor }: CacheReader, steps: readonly Step[]): Promise<Cells[][]> {
    const statements = steps.map((step) => compile(isAssertion(step) ? step.offenders : step));
    if (statements.some(({ text }) => text.includes(APPLICATION_SQL))) return session.read(steps);
    const kinds = this.#kindsNamedIn(statements);
    // An answer may be only as old as every kind that it reads allows.
    const maxAgeMs = Math.min(...[kind, ...kinds].map((one) => this.#maxAgeMsOf(one)));
    // With `maxAge`, entries are per actor. Otherwise other callers could keep a revoked key's answers fresh.
    const key = JSON.stringify([maxAgeMs > 0 ? actor : "", statements]);
    const known = this.#entries.get(key);
    const now = { askedAt: Date.now(), writes: this.#writes.get(tenant) ?? 0 };
    if (known && known.writes === now.writes && now.askedAt - known.askedAt < maxAgeMs) {
      session.markVerified?.();
      return [...known.rows];
    }

    const conditional = steps.map((step, at) =>
      known && !isAssertion(step) ? unlessUnchanged(statements[at] as Statement) : step,
    );
    const [[{ unchanged, generation } = {}] = [], ...rows] = await session.read([
      checkGeneration(kinds, known),
      ...conditional,
    ]);
    const answer = known && unchanged === "t" ? known : { rows, bytes: estimateBytes(key, rows) };
    if (answer.bytes > LARGEST_BYTES) this.#entries.delete(key);
    else this.#entries.set(key, { ...answer, ...now, generation: String(generation) }, answer.bytes);
    return [...answer.rows];
  }

  /** A read depends on every table that it names: through includes, filters, ancestors and access rules. And on what they roll up. */
  #kindsNamedIn(statements: readonly Statement[]): Kind[] {
    const named = this.#model.kinds.filter(({ table }) =>
      statements.some(({ text }) => text.includes(quoteName(table))),
    );
    const read = [...named, ...named.flatMap(kindsRolledInto)];
    // Storing a whole list in another order is recorded only as a write of the entity that was given the list.
    return [...read, ...read.flatMap((kind) => (kind.ordered ? ancestorsOf(kind) : []))];
  }
}

function checkGeneration(kinds: readonly Kind[], known: CacheEntry | undefined): Statement {
  const params = [known?.generation ?? null, arrayLiteral(kinds.map((kind) => kind.prefix))];
  return { text: "select * from kindred.generation($1, $2)", params };
}

/** Postgres tests the condition once, before it reads anything. `offset 0` keeps the query's own plan as it was. */
function unlessUnchanged({ text, params }: Statement): Statement {
  return {
    text: `select * from (select * from (${text}) asked offset 0) answer where current_setting('kindred.unchanged') = 'false'`,
    params,
  };
}

/** On the high side: two bytes a character, and a share of the objects around them. */
function estimateBytes(key: string, results: readonly Cells[][]): number {
  let bytes = 2 * key.length + 256;
  for (const cells of results.flat()) {
    for (const text of Object.values(cells)) bytes += 2 * (text?.length ?? 0) + 48;
  }
  return bytes;
}
