import type { Caller } from "../caller.ts";
import { unknownNameInOption } from "../declare/check-field-options.ts";
import { FUNCTION, listOf, objectOr, oneOf, optionMistake, optionsOf } from "../declare/option-schemas.ts";
import { isRequired } from "../graph/field.ts";
import type { Kind } from "../graph/kind.ts";
import { findUnusableAction } from "../input/action.ts";
import { type Ability, GRANTABLE, type Permission, READING } from "./permissions.ts";

const SHORTHANDS = {
  read: READING,
  write: [...READING, "create", "update", "delete", "restore", "bulk"],
} as const satisfies Record<string, readonly Ability[]>;

/** These fields, or all but these. */
export type FieldChoice<Name = string> = readonly Name[] | { readonly except: readonly Name[] };

/** What a role may do with one kind. */
export interface Grant<Action = string, Name = string, Rows = unknown, Verb = string, Member = string> {
  /** `read` is get, list, aggregate and history. `write` is that, and create, update, delete, restore and bulk. */
  readonly can?: readonly (Ability | keyof typeof SHORTHANDS)[];
  /** The lifecycle's actions that it may take. */
  readonly actions?: readonly Action[];
  /** The application's commands and queries that it may use. */
  readonly operations?: readonly Verb[];
  /** The rows that it sees, with their descendants: all unless given. If it names `member`, a caller with no member sees none. */
  rows?(caller: Caller & { readonly member: Member }): Rows;
  /** The fields that it sees: all unless given. Ids, stamps and the lifecycle's state are always among them. */
  readonly readable?: FieldChoice<Name>;
  /** The fields that it may change: all that it sees, unless given. */
  readonly writable?: FieldChoice<Name>;
}

export function permissionsOf({ can = [], actions = [] }: Grant): Permission[] {
  const named: Permission[] = [
    ...can.flatMap((word) => (word === "read" || word === "write" ? SHORTHANDS[word] : word)),
    ...actions.map((action) => `action ${action}` as const),
  ];
  // These writes answer with a stored entity, and one by filter with how many match, so they can't be had without reading.
  const readsOne = actions.length > 0 || named.includes("update") || named.includes("restore");
  return [...named, ...(readsOne ? ["get" as const] : []), ...(named.includes("bulk") ? ["list" as const] : [])];
}

/** Actions and refusals tell the state, and a many-to-many list tells its links' ends. */
function isAlwaysReadable({ columns, lifecycle, manyToMany }: Kind, name: string): boolean {
  return !(name in columns) || name === lifecycle?.field || Object.values(manyToMany).includes(name);
}

export function mayRead(kind: Kind, { readable }: Grant, name: string): boolean {
  return isAlwaysReadable(kind, name) || isChosen(readable, name);
}

export function mayWrite(kind: Kind, grant: Grant, name: string): boolean {
  return mayRead(kind, grant, name) && isChosen(grant.writable, name);
}

function isChosen(choice: FieldChoice | undefined, name: string): boolean {
  if (choice === undefined) return true;
  return "except" in choice ? !choice.except.includes(name) : choice.includes(name);
}

const namesIn = (choice: FieldChoice = []): readonly string[] => ("except" in choice ? choice.except : choice);

const FIELD_CHOICE = objectOr(
  optionsOf('{ except: ["email"] }', { except: listOf('["email"]') }),
  listOf('["name"], or { except: ["email"] }'),
);

const OPERATION_NAMES = listOf('["duplicate"]');
const DOMAIN_GRANT = optionsOf('{ operations: ["closeDay"] }', { operations: OPERATION_NAMES });

const GRANT = optionsOf(
  '{ can: ["read"] }',
  {},
  {
    can: listOf('["read"]', oneOf("operation", [...GRANTABLE, ...Object.keys(SHORTHANDS)])),
    actions: listOf('["place"]'),
    operations: OPERATION_NAMES,
    rows: FUNCTION,
    readable: FIELD_CHOICE,
    writable: FIELD_CHOICE,
  },
);

/** A grant on a domain has no `kind`. `operations` are those that have been declared on its subject. */
export function grantMistake(kind: Kind | undefined, grant: Grant, operations: string[]): string | undefined {
  return (
    optionMistake(kind ? GRANT : DOMAIN_GRANT, grant) ??
    operationMistake(grant, operations) ??
    (kind && (nameMistake(kind, grant) ?? creationMistake(kind, grant) ?? actionMistake(kind, grant)))
  );
}

function actionMistake(kind: Kind, grant: Grant): string | undefined {
  const unusable = findUnusableAction(kind, grant.actions ?? [], (name) => !mayWrite(kind, grant, name));
  const remedy = 'Let the role read and write the field. If only the action should set it, list it in "readOnly".';
  return (
    unusable &&
    `the action "${unusable.action}" requires "${unusable.name}", so the role could never take it. ${remedy}`
  );
}

function operationMistake({ operations = [] }: Grant, declared: string[]): string | undefined {
  const mistake = unknownNameInOption("operations", "operation", operations, declared);
  return mistake && `${mistake} Call extend() before roles().`;
}

function creationMistake(kind: Kind, grant: Grant): string | undefined {
  if (!permissionsOf(grant).includes("create")) return undefined;
  const needed = [...kind.fields.values()].find(
    (field) => isRequired(field) && !field.hidden && !field.readOnly && !mayWrite(kind, grant, field.name),
  );
  const remedy = "Let it write the field, or give that a default.";
  return needed && `"${needed.name}" is required, so the role could create nothing. ${remedy}`;
}

function nameMistake(kind: Kind, grant: Grant): string | undefined {
  const { actions = [], readable, writable } = grant;
  const kept =
    readable && "except" in readable ? readable.except.find((name) => isAlwaysReadable(kind, name)) : undefined;
  return (
    unknownNameInOption("actions", "action", actions, Object.keys(kind.lifecycle?.actions ?? {})) ??
    unknownNameInOption("readable", "column", namesIn(readable), Object.keys(kind.columns)) ??
    unknownNameInOption("writable", "column", namesIn(writable), Object.keys(kind.columns)) ??
    (kept && `"${kept}" can't be withheld, since it is the lifecycle's state or an end of a link.`)
  );
}
