import { asStored } from "../../model/graph/as-stored.ts";
import { type Field, isWritable } from "../../model/graph/field.ts";
import { descendantsOf, fieldOf, type Kind } from "../../model/graph/kind.ts";
import { declaredInput } from "../../model/input/action.ts";
import { parseIncrements } from "../../model/input/edit.ts";
import { isKnownMember, unknownMemberMessage } from "../../model/input/field-values.ts";
import { IssueCollector } from "../../model/input/issue-collector.ts";
import { invalidQuery, joinPath } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { isRecord } from "../../model/values/json.ts";
import { uniqueFields } from "../write/changes/upsert-entries.ts";
import { differsFromStored, namesInTree } from "./shown-names.ts";

// A repository trusts its caller with every field, in the stored shape. A client's body is resolved here first, in the
// kind that it is `shown`.

/** Puts a body into the stored shape. It drops read-only fields, and refuses those that the client doesn't know. */
export function storedInput(shown: Kind, body: unknown): unknown {
  const isAsStored = [shown, ...descendantsOf(shown)].every(
    (kind) => !differsFromStored(kind) && kind.readOnly.length === 0,
  );
  return isAsStored ? body : IssueCollector.gather((issues) => storedMembers(shown, body, "", issues));
}

function storedMembers(shown: Kind, input: unknown, path: string, issues: IssueCollector): unknown {
  if (Array.isArray(input)) return input.map((member, at) => storedMembers(shown, member, joinPath(path, at), issues));
  if (!isRecord(input)) return input;
  // Otherwise the repository reports unknown names, together with all else that is wrong.
  const knowsOtherNames = differsFromStored(shown);
  const members = Object.entries(input).flatMap(([name, value]) => {
    const at = joinPath(path, name);
    const field = shown.fields.get(name);
    const relation = shown.relations.get(name);
    if (knowsOtherNames && !isKnownMember(shown, name)) issues.add(at, unknownMemberMessage(shown, name));
    if (field?.readOnly) return [];
    if (field?.stored)
      return field.origin === "input" || field.rule === "sequence"
        ? [[field.stored.name, storedValue(field, value, at, issues)]]
        : [];
    return [[name, relation?.type === "children" ? storedChildren(relation.target, value, at, issues) : value]];
  });
  return Object.fromEntries(members);
}

/** A list is an array, or an object whose `create` and `update` are. */
function storedChildren(shown: Kind, list: unknown, path: string, issues: IssueCollector): unknown {
  if (!isRecord(list)) return storedMembers(shown, list, path, issues);
  const parts = Object.entries(list).map(([part, entries]) => [
    part,
    part === "create" || part === "update" ? storedMembers(shown, entries, joinPath(path, part), issues) : entries,
  ]);
  return Object.fromEntries(parts);
}

function storedValue({ conversion }: Field, value: unknown, path: string, issues: IssueCollector): unknown {
  if (!conversion || value === null || value === undefined) return value;
  const shown = issues.parse(conversion.schema, value, path);
  return shown === undefined ? undefined : conversion.store(shown);
}

/** An amount for a read-only field is refused, not dropped: it can't be the echo of an entity that was read. */
export function storedAmounts(shown: Kind, body: unknown): unknown {
  const writable = [...shown.fields].filter(([, field]) => !field.readOnly);
  parseIncrements({ ...shown, fields: new Map(writable) }, body);
  return storedInput(shown, body);
}

/** Unlike any other body, an action's may give a read-only field, if the action declares it as input. */
export function storedActionInput(shown: Kind, action: string, body: unknown): unknown {
  if (!differsFromStored(shown)) return body;
  return IssueCollector.gather((issues) => {
    const members = Object.entries(declaredInput(shown, action, body, issues)).map(([name, value]) => {
      const field = fieldOf(shown, name);
      return [asStored(field).name, storedValue(field, value, name, issues)];
    });
    return Object.fromEntries(members);
  });
}

/** An upsert by a read-only field would match nothing, since its value is dropped, and so only ever create. */
export function storedUpsertKey(shown: Kind, names: unknown): string[] {
  const fields = uniqueFields(shown, names);
  const dropped = fields.find((field) => field.readOnly);
  if (dropped) throw invalidQuery("upsert", `"${dropped.name}" is read-only, so a body can't give it. Use upsert=id.`);
  return fields.map((field) => asStored(field).name);
}

/** The names of the `jsonb` fields that a client may write, in the kind and its descendants. */
export const overwritableNames = (shown: Kind, nameOf = (field: Field): string => field.name): readonly string[] =>
  namesInTree(shown, ({ fields }) =>
    [...fields.values()].filter((field) => field.type.name === "json" && isWritable(field)).map(nameOf),
  );

/**
 * The options of a patch that gives the `whole` fields in place of their values. What a version converts is always given
 * whole, even where it is stored as an object.
 */
export function patchOptions(shown: Kind, whole: readonly string[] = []): { overwrite?: string[] } {
  const converted = namesInTree(shown, ({ fields }) =>
    [...fields.values()].flatMap((field) => (field.conversion ? asStored(field).name : [])),
  );
  const asked = whole.map((name) => {
    const allowed = overwritableNames(shown);
    const stored = overwritableNames(shown, (field) => asStored(field).name)[allowed.indexOf(name)];
    if (stored === undefined) throw invalidQuery("overwrite", unknownNameMessage("JSON field", name, allowed));
    return stored;
  });
  const overwrite = [...converted, ...asked];
  return overwrite.length > 0 ? { overwrite } : {};
}

/** The options of a replacement, which leaves alone what the client doesn't know, and may hold patches of children. */
export function replaceOptions(
  shown: Kind,
  whole?: readonly string[],
): { keep: readonly string[]; overwrite?: string[] } {
  const overwrite = patchOptions(shown, whole).overwrite?.filter((name) => name.includes("."));
  return { keep: namesInTree(shown, ({ hidden }) => hidden), ...(overwrite?.length && { overwrite }) };
}
