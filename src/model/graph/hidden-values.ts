import type { Values } from "./field.ts";

// The application's code gets hidden fields as properties that are not enumerable. So `row.pin` reads one, while
// `JSON.stringify(row)` and `{ ...row }` leave it out.

/** The objects that have such properties. */
const concealing = new WeakSet<object>();

/** A spread copies this member and JSON doesn't, so `row.pin = "1234"` still reaches a write of `{ ...row }`. */
const CHANGES = Symbol("changes to hidden fields");

/** Each function gives the field's new value, or nothing if it is as it was read. */
type WithChanges = Readonly<Values> & { readonly [CHANGES]?: Readonly<Record<string, () => unknown>> };

/** Makes these members of `values` non-enumerable, in place. */
export function conceal(values: Values, names: readonly string[]): Values {
  for (const name of names) if (Object.hasOwn(values, name)) concealMember(values, name);
  return values;
}

function concealMember(values: Values, name: string): void {
  let value = values[name];
  // An array or a JSON value can be changed in place, which only a comparison shows.
  let asRead: string | undefined;
  let isNoted = false;
  const note = (changed: () => unknown): void => {
    isNoted = true;
    Reflect.set(values, CHANGES, { ...(values as WithChanges)[CHANGES], [name]: changed });
  };
  concealing.add(values);
  Object.defineProperty(values, name, {
    enumerable: false,
    get: () => {
      if (isNoted || typeof value !== "object" || value === null) return value;
      const read = value;
      asRead = JSON.stringify(read);
      note(() => (JSON.stringify(read) === asRead ? undefined : read));
      return read;
    },
    set: (given: unknown) => {
      value = given;
      note(() => given);
    },
  });
}

/** The members of `values` as a plain object, with the concealed ones, and those that were changed before a spread. */
export function withConcealed(values: WithChanges): Readonly<Values> {
  if (!concealing.has(values) && !values[CHANGES]) return values;
  const changes = Object.entries(values[CHANGES] ?? {}).map(([name, changed]) => [name, changed()]);
  const own = Object.getOwnPropertyNames(values).map((name) => [name, values[name]]);
  return Object.fromEntries([...changes.filter(([, value]) => value !== undefined), ...own]);
}

/** No stored JSON value can have this member, since Postgres refuses the character. */
const CONCEALED_NAMES = "\0concealed";

/** JSON that keeps hidden fields, for the library to store. It must never reach a client. */
export function stringifyWithConcealed(result: unknown): string {
  return JSON.stringify(result, (_name, value: Values) => {
    if (!concealing.has(value)) return value;
    const visible = Object.keys(value);
    const whole = withConcealed(value);
    return { ...whole, [CONCEALED_NAMES]: Object.keys(whole).filter((name) => !visible.includes(name)) };
  });
}

export function parseWithConcealed<Result>(text: string): Result {
  return JSON.parse(text, (_name, value: Values | null) => {
    if (!value?.[CONCEALED_NAMES]) return value;
    const { [CONCEALED_NAMES]: names, ...values } = value;
    return conceal(values, names as string[]);
  });
}
