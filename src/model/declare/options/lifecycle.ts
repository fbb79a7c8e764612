export interface Action<State extends string = string, Field = string, Guard = unknown> {
  readonly from: State | readonly State[];
  readonly to: State;
  /** The guard: a `where` that the entity must meet before the action. */
  readonly when?: Guard;
  /** Tells a caller why the guard refused the action. */
  readonly message?: string;
  /** The fields that the action must be given, and stores with the new state. They may be read-only. */
  readonly input?: readonly Field[];
  /** The fields that the action may be given. */
  readonly optionalInput?: readonly Field[];
}

export interface StateRules<Field = string> {
  /** The only fields that may change in this state. Without it, all may. */
  readonly editable?: readonly Field[];
  /** No descendant may be created, changed, deleted or restored. */
  readonly freezesDescendants?: boolean;
  /** True unless said otherwise. */
  readonly deletable?: boolean;
}

/** An entity starts in its field's default, and moves only by actions. */
export interface Lifecycle {
  readonly field: string;
  readonly actions: Readonly<Record<string, Action>>;
  readonly states?: Readonly<Record<string, StateRules | undefined>>;
}

export function actionsFrom({ actions }: Lifecycle, state: unknown): string[] {
  return Object.keys(actions).filter((name) => {
    const { from } = actions[name] as Action;
    return typeof from === "string" ? from === state : from.includes(String(state));
  });
}

export function statesWhere(lifecycle: Lifecycle | undefined, holds: (rules: StateRules) => unknown): string[] {
  return Object.entries(lifecycle?.states ?? {}).flatMap(([state, rules]) => (rules && holds(rules) ? state : []));
}
