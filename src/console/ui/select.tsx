import type { VNode } from "preact";
import type { ControlAttributes } from "./labelled.tsx";

export type Choice = readonly [value: string, label: string];

interface SelectProps extends Partial<ControlAttributes> {
  choices: readonly Choice[];
  value: string;
  disabled?: boolean | undefined;
  onPick(value: string): void;
}

/** A value that is not among the choices is shown as it is, rather than as another. */
export function Select({ choices, value, onPick, ...rest }: SelectProps): VNode {
  const all = choices.some(([one]) => one === value) ? choices : [[value, value || "Choose…"], ...choices];
  return (
    <select {...rest} value={value} onChange={(event) => onPick(event.currentTarget.value)}>
      {all.map(([one, label]) => (
        <option key={one} value={one}>
          {label}
        </option>
      ))}
    </select>
  );
}
