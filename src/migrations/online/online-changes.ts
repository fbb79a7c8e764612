import { splitScript, splitSql } from "../release/split-sql.ts";
import type { LookAhead } from "./breaches/look-ahead.ts";
import { requireNoBreach, type Search } from "./breaches/search.ts";
import { followsFrom, readShapes, reword, type TableShape } from "./breaches/table-shapes.ts";
import { postponeConstraint } from "./constraints.ts";
import { cancelIndex, postponeIndex } from "./indexes.ts";
import { findLargeTables, type LargeTable, lockAllTables } from "./large-tables.ts";
import { type Migrator, TryAgain } from "./migrator.ts";
import { readStatement, renamesColumn, type Statement, withoutConcurrently } from "./read-statement.ts";
import { BlocksRequests, readWear, type Wear, wasRewritten, wouldChangeMany, wouldRewrite } from "./rewrites.ts";

/** Runs a statement. `later` are those that follow it in the same script. */
export type Execute = (sql: string, later: readonly string[]) => Promise<unknown>;

/**
 * Runs the statements of one transaction so that none holds a large table's lock for long. Slow work is left as tasks for
 * after the commit, and what can't be left is refused. It works alike for SQL that was generated and SQL written by hand.
 */
export class OnlineChanges {
  readonly migrator: Migrator;
  /** The names of the indexes that were to be dropped, and that serve on until their replacements are built. */
  readonly replaced = new Set<string>();
  /** The names of the indexes and constraints that this transaction has dropped. */
  readonly dropped = new Set<string>();
  readonly #allowRewrite: boolean;
  /** Less those that were rewritten. Requests wait for those anyway, so all their changes are made at once. */
  #large: readonly LargeTable[];
  readonly #lookAhead: LookAhead;
  /** The tables as other transactions see them. Unset if none is large, or once requests wait for long anyway. */
  #committed: readonly TableShape[] | undefined;

  private constructor(migrator: Migrator, lookAhead: LookAhead, large: readonly LargeTable[], allowRewrite: boolean) {
    [this.migrator, this.#lookAhead, this.#large, this.#allowRewrite] = [migrator, lookAhead, large, allowRewrite];
  }

  /** Must be called before the transaction takes a lock that requests wait for. */
  static async start(migrator: Migrator, lookAhead: LookAhead, allowRewrite = false): Promise<OnlineChanges> {
    const large = await findLargeTables(migrator.client);
    const changes = new OnlineChanges(migrator, lookAhead, large, allowRewrite);
    if (large.length > 0) changes.#committed = await readShapes(migrator.client);
    // A rewrite was lost for want of a later lock. It must not keep requests waiting again and again.
    if (allowRewrite && migrator.hasLostLongWork) await lockAllTables(migrator.client);
    return changes;
  }

  /** `name` is as SQL writes it. */
  async findLarge(name: string | undefined): Promise<LargeTable | undefined> {
    if (name === undefined || this.#large.length === 0) return undefined;
    const { rows } = await this.migrator.client.query(
      "select to_regclass($1)::oid as oid, to_regclass($1)::text as name",
      [name],
    );
    const table = this.#large.find(({ oid }) => oid === rows[0].oid);
    // The transaction may have renamed it.
    return table && { ...table, name: rows[0].name };
  }

  /** For work that keeps a table locked while it goes through all the rows. `work` is as in "rewrites". */
  allowBlocking(table: LargeTable, work: string): void {
    // The library's own migrations have no other way.
    if (!this.#allowRewrite && !table.isKindred) throw new BlocksRequests(`${work} the large table ${table.name}`);
    this.#large = this.#large.filter(({ oid }) => oid !== table.oid);
    if (!table.isKindred) this.#committed = undefined;
    this.migrator.report(`The migration ${work} ${table.name}. Requests for that table wait until it is done.`);
  }

  /**
   * Fails with the first row that a search finds. A large table is searched between two attempts at the transaction, so a
   * row that is written after that is missed. If the transaction has changed the rows, only it can search them.
   */
  async requireNoBreaches(searches: readonly Search[]): Promise<void> {
    if (searches.length === 0) return;
    const [{ client }, committed] = [this.migrator, this.#committed];
    const shapes = await readShapes(client);
    const plans = searches.map((search) => {
      const { sql, tables } = reword(search, shapes, shapes);
      const canLookAhead =
        committed &&
        tables.some(({ oid }) => this.#large.some((one) => one.oid === oid)) &&
        tables.every((table) =>
          followsFrom(
            table,
            committed.find(({ oid }) => oid === table.oid),
          ),
        );
      return { ...search, sql, ahead: canLookAhead ? reword(search, shapes, committed).sql : undefined };
    });
    const unanswered = plans.filter(({ ahead, table }) => ahead && !this.#lookAhead.ask(ahead, table));
    if (unanswered.length > 0) throw new TryAgain();
    for (const plan of plans) {
      const rows = plan.ahead && this.#lookAhead.answerTo(plan.ahead);
      if (!rows) await this.judge(() => requireNoBreach(client, plan));
      else if (rows[0]) throw new Error(plan.describe(rows[0]));
    }
  }

  /** Has the rows that were changed so far count as written by others, after any search. */
  async overlookWrites(): Promise<void> {
    const shapes = this.#committed ? await readShapes(this.migrator.client) : [];
    this.#committed = this.#committed?.map((table) => ({
      ...table,
      writes: shapes.find(({ oid }) => oid === table.oid)?.writes ?? table.writes,
    }));
  }

  /** `following` are the rest of the migration's statements. */
  async run(script: string, following: readonly string[] = [], execute?: Execute): Promise<void> {
    const run: Execute = execute ?? ((sql) => this.migrator.client.query(sql));
    // An index may be waiting to be built on a table that has shrunk since. Duplicates are named in any table.
    if (this.#large.length === 0 && !/\bdrop\s+(index|constraint)\b|^\s*(create\s+|alter\s.*\s)unique\b/i.test(script))
      return void (await run(withoutConcurrently(script), []));
    const statements = splitScript(script);
    for (const [at, sql] of statements.entries()) {
      const later = statements.slice(at + 1);
      await this.#runStatement(sql, [...later, ...following], (text) => run(withoutConcurrently(text), later));
    }
  }

  /** Judges work by what it has done, since not all can be told from its text, and stops it if requests queue behind it. */
  async judge(work: () => Promise<unknown>): Promise<void> {
    const { client } = this.migrator;
    const tables = this.#large.filter(({ isKindred }) => !isKindred);
    if (tables.length === 0) return void (await work());
    const before = await readWear(client, tables);
    const refuse = (): Error => new BlocksRequests("has a slow statement, for which requests were waiting");
    await (this.#allowRewrite ? work() : this.migrator.limit(work, refuse));
    const after = await readWear(client, tables);
    for (const [at, table] of tables.entries())
      if (wasRewritten(before[at] as Wear, after[at] as Wear)) this.allowBlocking(table, "rewrites");
  }

  async #runStatement(sql: string, later: readonly string[], run: (sql: string) => Promise<unknown>): Promise<void> {
    const actions = splitSql(sql).map(readStatement);
    const first = actions[0] as Statement;
    const named = await this.findLarge(first.table);
    if (named && (await this.#rewrites(named, actions))) this.allowBlocking(named, "rewrites");
    if (named && renamesColumn(first) && (await this.#hasLongHistory(named)))
      this.allowBlocking(named, "rewrites the history of");
    const table = this.#large.some(({ oid }) => oid === named?.oid) ? named : undefined;
    const isPlain = (action: Statement): boolean => action.form === "alterTable";
    if (actions.length > 1 && (!table || actions.every(isPlain))) return this.judge(() => run(sql));
    // Postgres drops first and adds constraints last, in whatever order the actions are written.
    const rank = (action: Statement): number => (action.form?.startsWith("drop") ? 0 : isPlain(action) ? 1 : 2);
    const ordered = actions.toSorted((a, b) => rank(a) - rank(b));
    const judged = (text: string): Promise<void> => this.judge(() => run(text));
    for (const [at, action] of ordered.entries()) {
      const rest = [...ordered.slice(at + 1).map((one) => one.sql), ...later];
      const isHandled =
        (await cancelIndex(this, action, rest)) ||
        (await postponeIndex(this, table, action, rest)) ||
        (table && (await postponeConstraint(this.migrator.client, table, action, rest, judged)));
      if (!isHandled) await judged(action.sql);
    }
  }

  async #hasLongHistory({ oid }: LargeTable): Promise<boolean> {
    const { rows } = await this.migrator.client.query("select from kindred.entity_tables where relation = $1", [oid]);
    return rows.length > 0 && (await this.findLarge("kindred.history")) !== undefined;
  }

  async #rewrites(table: LargeTable, actions: readonly Statement[]): Promise<boolean> {
    const [{ client }, first] = [this.migrator, actions[0] as Statement];
    if (table.isKindred) return false;
    if (first.form === "changeRows") return wouldChangeMany(client, first);
    return first.form === "cluster" || wouldRewrite(client, table, actions);
  }
}
