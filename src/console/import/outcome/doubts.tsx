import type { VNode } from "preact";
import type { Doubt } from "../../../transfer/import/import-types.ts";
import type { Import } from "../use-import.ts";

const CONFIRMATIONS: Readonly<Record<Doubt, string>> = {
  totalsRow: "Store the last row like any other",
  unitInHeading: "Store these columns without converting their units",
  barePercentage: "Store these numbers as they are, not as percentages",
  changedText: "Store this text as it is",
  guessedEncoding: "These letters are right",
  formattedText: "Store these cells as the sheet shows them",
  changedList: "Store these lists as the file has them",
};

interface DoubtsProps extends Pick<Import, "doubts" | "accepted"> {
  onChange(accepted: readonly Doubt[]): void;
}

/** What looks wrong in a file, though it can be stored. Each kind of doubt is confirmed by itself. */
export function Doubts({ doubts, accepted, onChange }: DoubtsProps): VNode | null {
  if (doubts.size === 0) return null;
  const toggle = (doubt: Doubt): void =>
    onChange(accepted.includes(doubt) ? accepted.filter((other) => other !== doubt) : [...accepted, doubt]);
  return (
    <fieldset class="import-question">
      <legend>To confirm</legend>
      <p class="note" role="status">
        Some of the file looks wrong. Mend it and choose it again, or confirm that it is meant.
      </p>
      {[...doubts].map(([doubt, errors]) => (
        <div key={doubt} class="import-doubt">
          <ul id={`doubt-${doubt}`}>
            {errors.map(({ line, column, message }) => (
              <li key={`${line} ${column} ${message}`}>
                <b>
                  Line {line}
                  {column && `, ${column}`}:
                </b>{" "}
                {message}
              </li>
            ))}
          </ul>
          <label>
            <input
              type="checkbox"
              class="tick"
              aria-describedby={`doubt-${doubt}`}
              checked={accepted.includes(doubt)}
              onChange={() => toggle(doubt)}
            />
            {CONFIRMATIONS[doubt]}
          </label>
        </div>
      ))}
    </fieldset>
  );
}
