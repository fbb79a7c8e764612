import { declarationError } from "../declare/declaration.ts";
import type { Action } from "../declare/options/lifecycle.ts";
import { asStored } from "../graph/as-stored.ts";
import type { Field } from "../graph/field.ts";
import type { Kind } from "../graph/kind.ts";
import { invalidBody } from "../problem.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import type { Edit } from "./edit.ts";
import { asInput, type Input, parseValues } from "./field-values.ts";
import { IssueCollector } from "./issue-collector.ts";

export interface InputField {
  readonly field: Field;
  /** For a required field, null counts as missing. */
  readonly required: boolean;
}

/** The fields that an action takes. For a shown kind, they are those that the caller knows, under the caller's names. */
export function inputFieldsOf(kind: Kind, action: string): InputField[] {
  const { input = [], optionalInput = [] } = kind.lifecycle?.actions[action] ?? {};
  return [...input, ...optionalInput].flatMap((name) => {
    const field = [...kind.fields.values()].find((one) => asStored(one).name === name);
    return field ? { field, required: input.includes(name) } : [];
  });
}

/** The first of these actions that requires a field for which `isUnavailable` holds, with that field's stored name. */
export function findUnusableAction(
  { lifecycle }: Kind,
  actions: readonly string[],
  isUnavailable: (name: string) => boolean,
): { action: string; name: string } | undefined {
  const required = actions.flatMap((action) =>
    (lifecycle?.actions[action]?.input ?? []).map((name) => ({ action, name })),
  );
  return required.find(({ name }) => isUnavailable(name));
}

/** Reads a call of an action. Its input is stored whole, so an object is not merged into a `jsonb` field. */
export function parseAction(kind: Kind, action: unknown, given: unknown): Edit {
  const { lifecycle } = kind;
  const names = Object.keys(lifecycle?.actions ?? {});
  const name = names.find((one) => one === action);
  if (!lifecycle || !name) throw invalidBody("action", unknownNameMessage("action", String(action), names));
  const values = IssueCollector.gather((issues) =>
    parseValues(kind, declaredInput(kind, name, given, issues), "", issues),
  );
  // A `validate` may have turned a value, such as blank text, into nothing.
  IssueCollector.gather((issues) => declaredInput(kind, name, values, issues));
  return { values: { ...values, [lifecycle.field]: (lifecycle.actions[name] as Action).to }, action: name };
}

/** The members of `given` that the action takes. Any other member is an issue, and so is a required one that is missing. */
export function declaredInput(kind: Kind, action: string, given: unknown, issues: IssueCollector): Input {
  const input = asInput(given ?? {}, "", issues);
  if (!input) return {};
  const fields = inputFieldsOf(kind, action);
  const names = fields.map(({ field }) => field.name);
  for (const [name, value] of Object.entries(input))
    if (value !== undefined && !names.includes(name)) issues.add(name, unknownNameMessage("input", name, names));
  const members = fields.flatMap(({ field: { name }, required }) =>
    required && input[name] == null ? (issues.add(name, "Is required.") ?? []) : [[name, input[name]]],
  );
  return Object.fromEntries(members);
}

/** Takes a linked kind, since a field can be hidden because of where its value comes from. */
export function checkActions(kind: Kind): void {
  for (const [name, action] of Object.entries(kind.lifecycle?.actions ?? {})) {
    const mistake = actionMistake(kind, action);
    if (mistake) throw declarationError(kind.name, `in the action "${name}": ${mistake}`);
  }
}

function actionMistake(kind: Kind, { input = [], optionalInput = [], when, message }: Action): string | undefined {
  if (message !== undefined && when === undefined)
    return '"message" says why a guard refuses the action. Add the guard as "when", or remove the message.';
  const names = [...input, ...optionalInput];
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) return `"${repeated}" is listed twice. List it once, in either "input" or "optionalInput".`;
  const suited = [...kind.fields.values()]
    .filter(
      ({ name, origin, hidden, onUpdate }) =>
        origin === "input" && !hidden && !onUpdate && name !== kind.lifecycle?.field,
    )
    .map(({ name }) => name);
  const unsuited = names.find((name) => !suited.includes(name));
  if (unsuited === undefined) return undefined;
  return kind.fields.has(unsuited)
    ? `"${unsuited}" can't be input, because it is hidden, computed or the state. Allowed: ${suited.join(", ")}.`
    : unknownNameMessage("input field", unsuited, suited);
}
