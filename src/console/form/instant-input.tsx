import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { timeZone } from "../model/abilities.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { instantOf, wallTimeOf } from "./zoned-time.ts";

interface InstantInputProps {
  tie: ControlAttributes;
  /** As the API takes it. Only what the input shows is in the tenant's zone. */
  text: string;
  onText(text: string): void;
}

/** Plain text, since `datetime-local` takes no pasted instant, and would cut microseconds. */
export function InstantInput({ tie, text, onText }: InstantInputProps): VNode {
  const zone = timeZone();
  const zoneId = useId();
  const [typed, setTyped] = useState<string>();
  return (
    <div class="zoned">
      <input
        {...tie}
        aria-describedby={`${zoneId} ${tie["aria-describedby"] ?? ""}`.trim()}
        value={typed !== undefined && instantOf(typed, zone) === text ? typed : wallTimeOf(text, zone)}
        placeholder="2026-01-31 09:30"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) => {
          setTyped(value);
          onText(instantOf(value, zone));
        }}
      />
      <span id={zoneId}>{zone ?? "Local time"}</span>
    </div>
  );
}
