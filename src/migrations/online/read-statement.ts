import { codeOf } from "../release/split-sql.ts";

// Patterns are matched against `codeOf` a statement, in which a quoted name is a run of underscores.
const NAME = String.raw`[\w$\u0080-\uffff]+`;
const PATH = String.raw`${NAME}(?:\.${NAME})?`;
const ALTER = String.raw`alter\s+table\s+(?:if\s+exists\s+)?(?:only\s+)?(?<table>${PATH})\s+`;
const COLUMN = String.raw`${ALTER}alter\s+(?:column\s+)?(?<name>${NAME})\s+`;

const FORMS = {
  createIndex: String.raw`create\s+(?<unique>unique\s+)?index\s+(?:concurrently\s+)?(?<lenient>if\s+not\s+exists\s+)?(?:(?<name>${NAME})\s+)?on\s+(?:only\s+)?(?<table>${PATH})(?<rest>[\s(].*)`,
  dropIndex: String.raw`drop\s+index\s+(?:concurrently\s+)?(?:if\s+exists\s+)?(?:${NAME}\.)?(?<name>${NAME})`,
  addUnique: String.raw`${ALTER}add\s+(?:constraint\s+(?<name>${NAME})\s+)?unique\s*(?<nulls>nulls\s+(?:not\s+)?distinct\s*)?(?<rest>\([^()]*\))`,
  addCheck: String.raw`${ALTER}add\s+(?:constraint\s+${NAME}\s+)?(?:check|foreign\s+key)\b(?!.*\bnot\s+valid\s*$).*`,
  validate: String.raw`${ALTER}validate\s+constraint\s+(?<name>${NAME})`,
  dropConstraint: String.raw`${ALTER}drop\s+constraint\s+(?:if\s+exists\s+)?(?<name>${NAME})(?:\s+cascade)?`,
  setNotNull: String.raw`${COLUMN}set\s+not\s+null`,
  dropNotNull: String.raw`${COLUMN}drop\s+not\s+null`,
  alterTable: `${ALTER}(?<rest>.*)`,
  changeRows: String.raw`(?:update|delete\s+from)\s+(?:only\s+)?(?<table>${PATH})(?<rest>.*)`,
  cluster: String.raw`(?:cluster|reindex\s+table)\s+(?:verbose\s+)?(?<table>${PATH}).*`,
};
const PATTERNS = Object.entries(FORMS).map(
  ([form, source]) => [form, new RegExp(`^\\s*${source}\\s*$`, "dis")] as const,
);

/** What can be told of one statement from its text. `name` is unquoted, and the other parts are as they were written. */
export type Statement = { readonly sql: string; readonly form?: keyof typeof FORMS } & {
  readonly [Part in "table" | "name" | "rest" | "unique" | "lenient" | "nulls"]?: string;
};

/** `sql` has no semicolon at its end. */
export function readStatement(sql: string): Statement {
  const code = codeOf(sql);
  for (const [form, pattern] of PATTERNS) {
    const places = pattern.exec(code)?.indices?.groups;
    if (!places) continue;
    const parts = Object.fromEntries(
      Object.entries(places).flatMap(([part, at]) => (at ? [[part, sql.slice(...at)]] : [])),
    );
    return { ...parts, ...(parts.name && { name: unquote(parts.name) }), sql, form: form as keyof typeof FORMS };
  }
  return { sql };
}

export function renamesColumn({ form, rest = "" }: Statement): boolean {
  return form === "alterTable" && /^rename\s+(?!to\b|constraint\b)/i.test(codeOf(rest));
}

function unquote(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase();
}

/** In a transaction, an index can only be built or dropped plainly. */
export function withoutConcurrently(sql: string): string {
  const places = Array.from(codeOf(sql).matchAll(/(?<=\b(?:create|unique|drop)\s+index\s+)concurrently\b/gi));
  return places.reduceRight((text, { 0: word, index }) => text.slice(0, index) + text.slice(index + word.length), sql);
}

/** Whether SQL has the name as a word. It errs towards yes. */
export function hasWord(sql: string, name: string): boolean {
  return new RegExp(`(?<![\\w$])${name.replace(/[^\w\s]/g, "\\$&")}(?![\\w$])`, "i").test(sql);
}
