/** What a migration does, in words. */
export class Notes {
  readonly changes: string[] = [];
  readonly losses: string[] = [];
  readonly #touched = new Set<string>();
  readonly #scans = new Map<string, Set<string>>();
  readonly #rewrites = new Map<string, Set<string>>();

  /** For a table that is locked for a moment. `work` then goes through its rows without a lock: "builds an index". */
  lock(table: string, work?: string): void {
    this.#touched.add(table);
    if (work) this.#scans.set(table, (this.#scans.get(table) ?? new Set<string>()).add(work));
  }

  /** For work that keeps a table locked while it goes through all the rows. */
  rewrite(table: string, work: string): void {
    this.#touched.add(table);
    this.#rewrites.set(table, (this.#rewrites.get(table) ?? new Set<string>()).add(work));
  }

  get text(): string {
    const locks = [...this.#touched].map((table) => this.#describeLock(table));
    const sections = { Changes: this.changes, "Loses data": this.losses, Locks: locks };
    return Object.entries(sections)
      .flatMap(([heading, lines]) => (lines.length > 0 ? [`${heading}:`, ...lines.map((line) => `  - ${line}.`)] : []))
      .join("\n");
  }

  #describeLock(table: string): string {
    const [rewrites, scans] = [this.#rewrites, this.#scans].map((works) =>
      [...(works.get(table) ?? [])].join(", and "),
    );
    if (rewrites)
      return `${table}, for as long as Postgres ${rewrites}. If the table is large, that needs --allow-rewrite`;
    return `${table}, for a moment${scans ? `. Requests go on while Postgres ${scans}` : ""}`;
  }
}
