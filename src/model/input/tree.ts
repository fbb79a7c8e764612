import { type EntityKey, idOf, isEditable, type Kind, type Relation } from "../graph/kind.ts";
import { invalidQuery, joinPath } from "../problem.ts";
import type { Key } from "../storage/id.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";
import { type Draft, readDrafts } from "./draft.ts";
import { type Edit, parsePatch, parseReplacement } from "./edit.ts";
import { asInput, entriesOfWhole, type Input, type InputEntry, ParseState } from "./field-values.ts";
import { type GivenList, type Member, parseLinks, parseMember, parseParts, refuseRepeats } from "./list-members.ts";

/** A stored entity that a list keeps. A child comes with its changes, and a link's target with none. */
export interface KeptMember extends Member {
  readonly edit?: Edit;
}

/** What an update does to one list of one stored entity, its `holder`. */
export interface ListEdit extends GivenList<KeptMember> {
  readonly holder: Key;
  /** The relations that lead to it from the top entity, its own last. */
  readonly via: readonly Relation[];
  readonly created: readonly Draft[];
  /** Whether the input says, in `truncated`, that only a part of this list was read. */
  readonly wasCut?: boolean;
}

/** Names are dotted from the top entity: `items.packages`, `items.notes`. */
export interface TreeOptions {
  /** Whether the top entity, and each entry of a whole list, is a replacement and not a patch. */
  readonly isReplacement?: boolean;
  /** The whole lists that delete the children which they leave out. */
  readonly prune?: readonly string[] | undefined;
  /** The fields that a replacement leaves as they are. */
  readonly keep?: readonly string[] | undefined;
  /** The `jsonb` fields that a patch doesn't merge into. */
  readonly overwrite?: readonly string[] | undefined;
  /** The entity as it was read, or its tag. */
  readonly ifUnchanged?: unknown;
}

/** Reads an update of one entity. Its lists, of any depth, come out flat, each before those of its members. */
export function parseTree(top: EntityKey, given: unknown, options: TreeOptions): { edit: Edit; lists: ListEdit[] } {
  const stray = options.prune?.find((path) => !listPathsOf(top.kind).includes(path));
  if (stray !== undefined) throw invalidQuery("prune", unknownNameMessage("list", stray, listPathsOf(top.kind)));
  const state = new ParseState();
  const input = asInput(given, "", state.issues) ?? {};
  state.issues.throwIfAny();
  state.countEntity("");
  const edit = parseEdit(top.kind, ["", input], options, state);
  const lists = parseLists(top, input, "", options, state);
  state.issues.throwIfAny();
  return { edit, lists };
}

/** The lists that an update of this kind can give, such as `items` and `items.packages`. */
export function listPathsOf(kind: Kind): string[] {
  return [...kind.relations.values()]
    .filter(isEditable)
    .flatMap(({ name, link, target }) => [
      name,
      ...(link ? [] : listPathsOf(target).map((path) => joinPath(name, path))),
    ]);
}

function parseEdit(
  kind: Kind,
  [path, input]: readonly [string, Input],
  options: TreeOptions,
  { issues }: ParseState,
): Edit {
  return options.isReplacement
    ? parseReplacement(kind, input, path, issues, options.keep)
    : parsePatch(kind, input, path, issues, options.overwrite);
}

export function parseLists(
  holder: EntityKey,
  input: Input,
  at: string,
  options: TreeOptions,
  state: ParseState,
): ListEdit[] {
  const given = [...holder.kind.relations.values()].filter((one) => isEditable(one) && input[one.name] !== undefined);
  return given.flatMap((relation) => {
    const entry = [joinPath(at, relation.name), input[relation.name]] as const;
    const [list, ...nested] = relation.link
      ? [{ ...parseLinks(relation, entry, state), holder: holder.key, via: [relation], created: [] }]
      : parseChildren(holder, relation, entry, options, state);
    // What a read cut off a list is not what its reader meant to remove.
    const wasCut = Array.isArray(input.truncated) && input.truncated.includes(relation.name);
    return [wasCut && list.others === "remove" ? { ...list, others: "refuse", wasCut } : list, ...nested];
  });
}

/** Reads the whole list of one kind of child, or `{ create, update, delete }`. */
function parseChildren(
  holder: EntityKey,
  relation: Relation,
  entry: InputEntry,
  outer: TreeOptions,
  state: ParseState,
): [ListEdit, ...ListEdit[]] {
  const [path, given] = entry;
  const { name, target: kind } = relation;
  const isWhole = Array.isArray(given);
  const parts = isWhole
    ? partsOfWhole(entriesOfWhole(kind, given, path, state.issues))
    : parseParts(["create", "update", "delete"], entry, state.issues);
  const options = { ...optionsBelow(name, outer), isReplacement: outer.isReplacement && isWhole };

  const updates = parts.update.flatMap((one) => parseEntry(holder, kind, one, options, state));
  const kept = updates.map(({ member }) => member);
  const removed = parts.delete.flatMap((one) => parseMember(kind, one, state));
  refuseRepeats([...kept, ...removed], state.issues);
  const others = !isWhole ? "keep" : outer.prune?.includes(name) ? "remove" : "refuse";
  const created = readDrafts(kind, parts.create, holder, state);
  return [
    { relation, path, holder: holder.key, via: [relation], kept, removed, created, others },
    ...updates.flatMap(({ lists }) => lists).map((list) => ({ ...list, via: [relation, ...list.via] })),
  ];
}

function partsOfWhole(entries: readonly InputEntry[]): Record<"create" | "update" | "delete", InputEntry[]> {
  const { create = [], update = [] } = Object.groupBy(entries, ([, one]) =>
    isRecord(one) && one.id != null ? "update" : "create",
  );
  return { create, update, delete: [] };
}

function optionsBelow(name: string, { prune, keep, overwrite }: TreeOptions): TreeOptions {
  const below = (paths: readonly string[] = []): string[] =>
    paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));
  return { prune: below(prune), keep: below(keep), overwrite: below(overwrite) };
}

function parseEntry(
  holder: EntityKey,
  kind: Kind,
  entry: InputEntry,
  options: TreeOptions,
  state: ParseState,
): { member: KeptMember; lists: ListEdit[] }[] {
  const [path, given] = entry;
  const input = asInput(given, path, state.issues);
  if (!input) return [];
  return parseMember(kind, entry, state).map((member) => {
    // An entry that gives no field keeps its child as it is, even where others are replaced.
    const isBare = Object.keys(input).every((name) => name === "id" || name === "version" || kind.relations.has(name));
    const edit = parseEdit(kind, [path, input], isBare ? {} : options, state);
    const { parentId = idOf(holder) } = edit.unchanged ?? {};
    if (parentId !== idOf(holder)) state.issues.add(joinPath(path, "parentId"), "Can't be changed.");
    return { member: { ...member, edit }, lists: parseLists({ kind, key: member.key }, input, path, options, state) };
  });
}
