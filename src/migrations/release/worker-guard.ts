import { type Backfill, backfillsIn } from "../backfill/backfill.ts";
import type { AppMigration } from "../journal.ts";
import { isInterruption } from "../online/migrator.ts";
import { relaxDoomed, relaxRequirements, secureDoomed } from "./leniency.ts";
import {
  describeDrop,
  describePart,
  findBreak,
  hasNamesake,
  isMadeAgain,
  isNamedByWorker,
  isRemade,
  type Part,
  type Parts,
  readParts,
} from "./parts.ts";
import { runSteps, type StepContext, type StoredStep, saveStep } from "./postponed.ts";
import { onlyDrops, splitSql } from "./split-sql.ts";

const UNDO = "rollback to guarded; release guarded";

/** How to migrate a database on which a Worker may be running. */
export interface LiveOptions {
  /**
   * `before` the new Worker is deployed, what the old one needs stays, as postponed steps. `after` runs those steps.
   * With neither, a migration that would have such a step is refused.
   */
  readonly phase?: "before" | "after" | undefined;
  /** Allows what no order of steps makes safe for the old Worker, such as a rename. */
  readonly allowDowntime?: boolean | undefined;
}

/** A migration was refused, since the running Worker would fail after it. */
export class BreaksWorker extends Error {
  /** Whether postponing it would have helped. */
  readonly canWait: boolean;

  constructor(message: string, canWait: boolean) {
    super(message);
    this.canWait = canWait;
  }
}

/**
 * Runs the migrations of one transaction so that a running Worker survives them. It judges each statement by what that
 * does to the catalogue, and so works alike for SQL that was generated and SQL that was written by hand.
 */
export class WorkerGuard {
  readonly #context: StepContext;
  readonly #options: LiveOptions;
  /** What the running Worker may rely on. */
  readonly #old: Parts;
  readonly #defaults = new Map<string, string>();
  readonly #backfills: Backfill[] = [];
  /** What the postponed statements will drop. */
  readonly #doomed: Part[] = [];
  /** Dropped on the promise that a later statement makes them again. */
  readonly #awaited: Part[] = [];
  #drops: StoredStep[] = [];
  #now: Parts = new Map();
  #later: string[];
  #migration: AppMigration;

  private constructor(context: StepContext, options: LiveOptions, old: Parts, pending: readonly AppMigration[]) {
    [this.#context, this.#options, this.#old] = [context, options, old];
    this.#later = pending.flatMap(({ sql }) => sql);
    this.#migration = pending[0] as AppMigration;
  }

  /** `waiting` are the steps that an earlier run left. */
  static async start(
    context: StepContext,
    options: LiveOptions,
    pending: readonly AppMigration[],
    waiting: readonly StoredStep[],
  ): Promise<WorkerGuard> {
    const guard = new WorkerGuard(context, options, await readParts(context.client), pending);
    guard.#see(guard.#old);
    guard.#drops = waiting.filter(({ kind }) => kind === "drop");
    // The new migrations may undo a requirement, so it is made now, and postponed anew if it still holds at the end.
    const others = waiting.filter(({ kind }) => kind !== "drop");
    await runSteps(context, others);
    guard.#backfills.push(...others.filter(({ kind }) => kind === "fill").map(({ work }) => JSON.parse(work)));
    guard.#see(await readParts(context.client));
    return guard;
  }

  /** Names the next statement of the pending migrations, which must come in their order. */
  advance(migration: AppMigration, sql: string): void {
    this.#migration = migration;
    this.#later.shift();
    this.#backfills.push(...backfillsIn([sql]));
  }

  /** Runs that statement, or a part of it that has `rest` after it. */
  async run(sql: string, rest: readonly string[]): Promise<void> {
    await this.#run(sql, [...rest, ...this.#later]);
  }

  /** Must be called before the transaction commits. */
  async finish(): Promise<void> {
    const { client } = this.#context;
    const now = await readParts(client);
    const lost = this.#awaited.find((part) => !hasNamesake(now, part));
    if (lost) this.#allowDowntime(`drops ${describePart(lost)}`);
    await secureDoomed(client, this.#doomed, this.#old, now);
    const backfills = this.#options.phase === "before" ? this.#backfills : [];
    const doomed = this.#doomed.filter(({ key }) => now.has(key));
    for (const step of await relaxRequirements(client, this.#old, now, {
      defaults: this.#defaults,
      backfills,
      doomed,
    })) {
      this.#allowWaiting(step.description);
      await saveStep(client, this.#migration.folderMillis, step);
    }
  }

  async #run(sql: string, later: readonly string[]): Promise<void> {
    const { client } = this.#context;
    // Postgres can't use an enum's new value in the transaction that made the enum, if that was under a savepoint.
    const canUndo = this.#drops.length > 0 || /\bdrop\b/i.test(sql);
    if (canUndo) await client.query("savepoint guarded");
    const { before, after, obstacle } = await this.#try(sql);
    const gone = [...before.values()].filter(({ key }) => !after.has(key));
    const lost = gone.filter((part) => this.#isInUse(part) && !isRemade(part, after));
    const pieces = canUndo && (lost.length > 0 || obstacle) ? splitSql(sql) : [];
    if (pieces.length > 1) {
      await client.query(UNDO);
      for (const [at, piece] of pieces.entries()) await this.#run(piece, [...pieces.slice(at + 1), ...later]);
      return;
    }

    const conflict = (obstacle && !onlyDrops(sql) ? obstacle : undefined) ?? this.#findTakenName(sql);
    const reason = (await this.#findBreak(before, after)) ?? conflict;
    if (reason) this.#allowDowntime(reason);
    else if (!obstacle && lost.every((part) => isMadeAgain(part, later))) this.#awaited.push(...lost);
    else if (onlyDrops(sql)) return this.#postpone(sql, gone, lost);
    else this.#allowDowntime(`${describeDrop(lost)} in a statement that does more`);
    // After the rename of a table, the postponed SQL would name the wrong one.
    if (this.#drops.length > 0 && (obstacle || conflict || reason?.startsWith("renames the table"))) {
      await client.query(UNDO);
      await runSteps(this.#context, this.#drops.splice(0));
      this.#see(await readParts(client));
      return this.#run(sql, later);
    }
    if (canUndo) await client.query("release guarded");
    this.#see(after);
  }

  /** A statement may fail only because of what waits to be dropped. It is then tried after those drops. */
  async #try(sql: string): Promise<{ before: Parts; after: Parts; obstacle?: string }> {
    const { client } = this.#context;
    try {
      await client.query(sql);
      return { before: this.#now, after: await readParts(client) };
    } catch (error) {
      if (this.#drops.length === 0 || isInterruption(error)) throw error;
      await client.query(["rollback to guarded", ...this.#drops.map(({ work }) => work)].join("\n;"));
      const before = await readParts(client);
      await client.query(sql);
      const descriptions = this.#drops.map(({ description }) => description).join(" and ");
      const obstacle = `can't go on until it ${descriptions} (${(error as Error).message})`;
      return { before, after: await readParts(client), obstacle };
    }
  }

  /** Takes the statement back, to be run later. `gone` is all that it dropped, and `lost` what the Worker uses of that. */
  async #postpone(work: string, gone: readonly Part[], lost: readonly Part[]): Promise<void> {
    const { client } = this.#context;
    const description = describeDrop(lost.length > 0 ? lost : gone);
    this.#allowWaiting(description);
    await client.query(UNDO);
    this.#drops.push(await saveStep(client, this.#migration.folderMillis, { kind: "drop", description, work }));
    this.#doomed.push(...lost);
    await relaxDoomed(client, gone);
    this.#see(await readParts(client));
  }

  async #findBreak(before: Parts, after: Parts): Promise<string | undefined> {
    for (const [key, part] of new Map([...after, ...before])) {
      const [was, is] = [before.get(key), after.get(key)];
      const reason = was && is && this.#isInUse(was) && findBreak(was, is);
      if (reason) return reason;
      const isTableKept = this.#old.has(part.tableKey ?? "") && after.has(part.tableKey ?? "");
      if (part.isStructural && !(was && is) && isTableKept) return `${is ? "adds" : "drops"} ${describePart(part)}`;
    }
    const { rows } = await this.#context.client.query("select current_setting('kindred.converted', true) as column");
    return rows[0].column ? `converts the values of ${rows[0].column.replace(/^\w+\./, "")}` : undefined;
  }

  /** IF NOT EXISTS would take something that waits to be dropped for what it was to make. */
  #findTakenName(sql: string): string | undefined {
    const names = Array.from(sql.matchAll(/if\s+not\s+exists\s+(?:"?\w+"?\.)?"?(\w+)/gi), ([, name]) => name);
    const drop = this.#drops.find(({ work }) => names.some((name) => new RegExp(`\\b${name}\\b`, "i").test(work)));
    return drop && `${drop.description} and makes it again`;
  }

  #isInUse(part: Part): boolean {
    return (
      isNamedByWorker(part) && (this.#old.has(part.key) || (part.isDerived === true && hasNamesake(this.#old, part)))
    );
  }

  #see(parts: Parts): void {
    this.#now = parts;
    for (const part of parts.values()) if (part.default) this.#defaults.set(`${part.key} ${part.type}`, part.default);
  }

  #allowDowntime(reason: string): void {
    if (!this.#options.allowDowntime) throw new BreaksWorker(`Migration ${this.#migration.tag} ${reason}`, false);
  }

  #allowWaiting(description: string): void {
    if (this.#options.phase !== "before")
      throw new BreaksWorker(`Migration ${this.#migration.tag} ${description}`, true);
  }
}
