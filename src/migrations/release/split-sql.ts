/** A comment, or a quoted name or text, in which no character means what it does in code. */
const QUOTED =
  /--.*|\/\*[\s\S]*?\*\/|\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'|'[^']*'|"[^"]*"|(?<![\w$])(\$(?:[a-zA-Z_]\w*)?\$)[\s\S]*?\1/g;
const ALTER_TABLE = /^\s*alter\s+table\s+(?:if\s+exists\s+)?(?:only\s+)?\S+\s/i;

/** The same length of text, with comments blanked out and with `_` for all that is quoted. */
export function codeOf(sql: string): string {
  return sql.replace(QUOTED, (found) => (/^(--|\/\*)/.test(found) ? " " : "_").repeat(found.length));
}

export const splitScript = (sql: string): string[] => splitAt(";", sql);

/** The statements of a script, or else the actions of an ALTER TABLE, each as a statement of its own. */
export function splitSql(sql: string): string[] {
  const statements = splitAt(";", sql);
  const [only = ""] = statements;
  const head = ALTER_TABLE.exec(codeOf(only))?.[0];
  if (statements.length > 1 || head === undefined) return statements;
  return splitAt(",", only.slice(head.length)).map((action) => only.slice(0, head.length) + action);
}

/** Whether this is one statement that does nothing but drop, and so has the same effect later. */
export function onlyDrops(sql: string): boolean {
  return splitSql(sql).length === 1 && /^\s*drop\s/i.test(codeOf(sql).replace(ALTER_TABLE, ""));
}

function splitAt(separator: string, sql: string): string[] {
  const pieces: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of codeOf(sql).matchAll(/[;,()[\]]|\b(?:begin\s+atomic|case|end)\b/gi)) {
    if (/^([)\]]|end)$/i.test(token)) depth--;
    else if (!/[;,]/.test(token)) depth++;
    else if (token === separator && depth === 0) {
      pieces.push(sql.slice(start, index));
      start = index + 1;
    }
  }
  return [...pieces, sql.slice(start)].filter((piece) => codeOf(piece).trim() !== "");
}
