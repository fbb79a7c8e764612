import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ControlAttributes } from "../ui/labelled.tsx";

interface RoleTicksProps {
  tie: ControlAttributes;
  /** The roles that the server lets the caller give. */
  choices: readonly string[];
  initial?: readonly string[];
}

/** Gives its form `roles`, with spaces between. A role that is held already is shown too, so that none is lost unseen. */
export function RoleTicks({ tie, choices, initial = [] }: RoleTicksProps): VNode {
  const [ticked, setTicked] = useState(initial);
  const toggle = (role: string): void =>
    setTicked(ticked.includes(role) ? ticked.filter((other) => other !== role) : [...ticked, role]);
  return (
    <fieldset id={tie.id} class="column-choices ticks" aria-label="Roles" aria-describedby={tie["aria-describedby"]}>
      {[...new Set([...choices, ...initial])].map((role) => (
        <label key={role}>
          <input type="checkbox" class="tick" checked={ticked.includes(role)} onChange={() => toggle(role)} />
          {role}
        </label>
      ))}
      <input type="hidden" name="roles" value={ticked.join(" ")} />
    </fieldset>
  );
}
