import * as v from "valibot";
import { unknownNameMessage } from "../unknown-name.ts";
import type { Schema } from "../values/value-type.ts";
import { asInput } from "./field-values.ts";
import { IssueCollector } from "./issue-collector.ts";

/** Reads an object that is not an entity, with the same messages as for one. */
export function parseObject<Entries extends Readonly<Record<string, Schema>>>(
  entries: Entries,
  input: unknown,
): { [Name in keyof Entries]: v.InferOutput<Entries[Name]> } {
  const issues = new IssueCollector();
  const record = asInput(input, "", issues) ?? {};
  issues.throwIfAny();
  for (const name of Object.keys(record)) {
    if (!Object.hasOwn(entries, name)) issues.add(name, unknownNameMessage("field", name, Object.keys(entries)));
  }
  const members = Object.entries(entries).map(([name, schema]) => {
    const isMissing = record[name] === undefined && !v.is(schema, undefined);
    return [name, isMissing ? issues.add(name, "Is required.") : issues.parse(schema, record[name], name)];
  });
  issues.throwIfAny();
  return Object.fromEntries(members);
}
