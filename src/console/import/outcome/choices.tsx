import type { VNode } from "preact";
import type { ImportChoice, ImportOptions } from "../../../transfer/import/import-types.ts";
import type { InputError } from "../../api/http.ts";
import { mayImport } from "../../model/abilities.ts";
import type { Kind } from "../../model/outline.ts";
import { headingOf } from "../../model/words.ts";
import { LAYOUT } from "../draft.ts";
import { asksForMapping } from "../file-columns.ts";

/** By a parameter and its value. */
const LABELS: Readonly<Record<string, string>> = {
  "upsert=id": "Update the existing entities",
  "decimal=point": "Decimal point",
  "decimal=comma": "Decimal comma",
  "dateOrder=dmy": "Day first",
  "dateOrder=mdy": "Month first",
  "dateOrder=ymd": "Year first",
  "repeatedTime=earlier": "The earlier time",
  "repeatedTime=later": "The later time",
};

interface ChoicesProps {
  kind: Kind;
  errors: readonly InputError[];
  onChoose(parameters: ImportOptions): void;
}

/** A choice holds for the whole file, so errors that have the same choices are asked about once. */
export function Choices({ kind, errors, onChoose }: ChoicesProps): VNode {
  // A heading is mapped in the list of columns, so only its other choices, such as another sheet, become buttons.
  const offered = (error: InputError): ImportChoice[] =>
    (error.choices ?? []).filter((choice) =>
      asksForMapping(error) ? changesLayout(choice) : !choice.parameters.upsert || mayImport(kind, "update"),
    );
  const alike = Map.groupBy(
    errors.filter((error) => offered(error).length > 0),
    (error) => JSON.stringify(offered(error).map(({ parameters }) => parameters)),
  );
  return (
    <>
      {[...alike].map(
        ([key, [first]]) =>
          first && (
            <fieldset key={key} class="import-question">
              <legend>
                {offered(first).every(changesLayout) ? "Read the file another way" : questionAbout(first)}
              </legend>
              <p class="note">Your choice holds for the whole file.</p>
              <div class="buttons">
                {offered(first).map((choice) => (
                  <button key={labelOf(choice)} type="button" onClick={() => onChoose(choice.parameters)}>
                    {labelOf(choice)}
                  </button>
                ))}
              </div>
            </fieldset>
          ),
      )}
    </>
  );
}

const changesLayout = ({ parameters }: ImportChoice): boolean => LAYOUT.some((name) => name in parameters);

function questionAbout({ line, column }: InputError): string {
  return `How should ${column ? `“${column}” on ` : ""}line ${line} be read?`;
}

function labelOf({ parameters: { columns = {}, ...others }, reading }: ImportChoice): string {
  const parts = [
    ...Object.entries(others).map(([name, value]) => LABELS[`${name}=${value}`] ?? `${headingOf(name)} ${value}`),
    ...Object.entries(columns).map(([heading, name]) => (name ? `Read “${heading}” as ${name}` : `Skip “${heading}”`)),
  ];
  return parts.join(", ") + (reading === undefined ? "" : `: ${reading}`);
}
