import type { VNode } from "preact";
import { ownFields } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf, labelOf, wordsOf } from "../model/words.ts";
import { Labelled } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";
import type { FileColumns } from "./file-columns.ts";
import { lookUpsOf, memberLookUpsOf } from "./look-ups.ts";

/** No field has this name. */
const SKIP = "-";

interface MappingProps {
  kind: Kind;
  columns: FileColumns;
  onChange(changes: FileColumns): void;
}

export function ColumnMapping({ kind, columns, onChange }: MappingProps): VNode {
  const choices: Choice[] = [
    [SKIP, "Skip this column"],
    ...targetsOf(kind),
    ...memberTargetsOf(kind),
    ["id", "Id"],
    ["version", "Version"],
  ];
  const unmapped = [...columns.keys()].filter((heading) => columns.get(heading) === undefined);
  return (
    <fieldset class="mapping">
      <legend>Columns</legend>
      <p class="note">Each column of the file, and the field that it fills.</p>
      <div class="mapped-columns">
        {[...columns].map(([heading, name]) => (
          <Labelled key={heading} label={heading} error={name === undefined ? "Choose a field, or skip it." : ""}>
            {(tie) => (
              <Select
                {...tie}
                choices={choices}
                value={name === null ? SKIP : (name ?? "")}
                onPick={(picked) => picked && onChange(new Map([[heading, picked === SKIP ? null : picked]]))}
              />
            )}
          </Labelled>
        ))}
      </div>
      {unmapped.length > 0 && (
        <button
          type="button"
          onClick={({ currentTarget }) => {
            // This button is about to go.
            currentTarget.parentElement?.querySelector<HTMLElement>("[aria-invalid]")?.focus();
            onChange(new Map(unmapped.map((heading) => [heading, null])));
          }}
        >
          Skip the unmapped columns
        </button>
      )}
    </fieldset>
  );
}

function targetsOf(kind: Kind): Choice[] {
  return ownFields(kind)
    .filter(({ name, readOnly }) => !readOnly || name === "parentId")
    .flatMap((field): Choice[] => {
      const label = labelOf(field);
      return [
        [field.name, field.target ? `${label}, by id` : label],
        ...lookUpsOf(kind, field).map((one): Choice => [one.name, `${label}, by ${wordsOf(one.field.name)}`]),
      ];
    });
}

function memberTargetsOf(kind: Kind): Choice[] {
  return memberLookUpsOf(kind).map(({ name, relation, field }) => [
    name,
    `${headingOf(relation.name)}, by ${wordsOf(field.name)}`,
  ]);
}
