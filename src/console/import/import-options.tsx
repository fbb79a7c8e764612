import type { VNode } from "preact";
import { mayImport } from "../model/abilities.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { Labelled } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";

/** The API's parameters for a file that can be read in two ways, each with its words or an example. */
const DIALECT: Readonly<Record<string, string | readonly string[]>> = {
  delimiter: ["comma", "semicolon", "tab", "pipe"],
  decimal: ["point", "comma"],
  dateOrder: ["dmy", "mdy", "ymd"],
  firstYear: "1950",
  timeZone: "Europe/Berlin",
  repeatedTime: ["earlier", "later"],
  encoding: "windows-1250",
};

interface OptionsProps {
  kind: Kind;
  options: URLSearchParams;
  /** The file's name, if it has sheets. */
  workbook: string | undefined;
  onChange(name: string, value: string): void;
}

export function ImportOptions({ kind, options, workbook, onChange }: OptionsProps): VNode {
  const select = (name: string, label: string, choices: readonly Choice[]): VNode => (
    <Labelled key={name} label={label}>
      {(tie) => (
        <Select {...tie} choices={choices} value={options.get(name) ?? ""} onPick={(value) => onChange(name, value)} />
      )}
    </Labelled>
  );
  const isGiven = (name: string): boolean =>
    name === "parentId" || kind.fields.some((field) => field.name === name && !field.readOnly);
  const mayCreate = mayImport(kind, "create");
  const upserts = [...kind.unique.filter((names) => names.every(isGiven)), ["id"]].map(
    (names): Choice => [
      names.join(),
      `Update those with the same ${names.map(wordsOf).join(" and ")}${mayCreate ? ", create the rest" : ""}`,
    ],
  );
  return (
    <>
      {mayImport(kind, "update") &&
        select("upsert", "Rows", mayCreate ? [["", "Create all of them"], ...upserts] : upserts)}
      {workbook && (
        <Labelled
          key={workbook}
          label="Sheet"
          hint="Its name, or its place from 1. Otherwise the first that is not hidden."
        >
          {(tie) => (
            <input
              {...tie}
              defaultValue={options.get("sheet") ?? ""}
              onChange={(event) => onChange("sheet", event.currentTarget.value.trim())}
            />
          )}
        </Labelled>
      )}
      <details>
        <summary>How to read the file</summary>
        <div class="fields">
          {/* Labelled as the API's errors name them. */}
          {Object.entries(DIALECT).map(([name, words]) =>
            typeof words === "string" ? (
              <Labelled key={name} label={name}>
                {(tie) => (
                  <input
                    {...tie}
                    placeholder={words}
                    ref={(input) => showUnlessFocused(input, options.get(name) ?? "")}
                    onChange={(event) => onChange(name, event.currentTarget.value.trim())}
                  />
                )}
              </Labelled>
            ) : (
              select(name, name, [["", "Detect"], ...words.map((word): Choice => [word, word])])
            ),
          )}
        </div>
      </details>
    </>
  );
}

/** A choice's button may set an option too. What the user is typing stays. */
function showUnlessFocused(input: HTMLInputElement | null, value: string): void {
  if (input && input !== document.activeElement) input.value = value;
}
