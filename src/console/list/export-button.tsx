import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { download } from "../import/download.ts";
import { exportColumnsOf } from "../import/export-columns.ts";
import { lookUpsOf } from "../import/look-ups.ts";
import { takesWorkbooks } from "../model/abilities.ts";
import { apiPath } from "../model/model.ts";
import type { Field, Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { changed, withQuery } from "../state/route.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";
import { finderValuesOf, matchOf } from "./view-query.ts";

interface ExportProps {
  kind: Kind;
  query: URLSearchParams;
  /** The fields on screen, in their order. */
  columns: readonly Field[];
  /** The name of the finder whose matches are on screen. */
  finder: string | undefined;
}

const FORMATS: readonly Choice[] = [
  ["csv", "CSV"],
  ["xlsx", "Excel workbook (.xlsx)"],
  ["ndjson", "NDJSON"],
];
const COLUMNS: readonly Choice[] = [
  ["shown", "Those on screen"],
  ["all", "Every field"],
];
const REFERENCES: readonly Choice[] = [
  ["codes", "As their codes"],
  ["ids", "As ids"],
];

export function ExportButton(props: ExportProps): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        <Icon name="download" />
        Export
      </button>
      {isOpen && <ExportDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function ExportDialog({ kind, query, columns, finder, onClose }: ExportProps & { onClose(): void }): VNode {
  const [choices, setChoices] = useState({ format: "csv", columns: "shown", references: "codes" });
  const [isBusy, setBusy] = useState(false);
  const hasWorkbooks = takesWorkbooks();
  const formats = FORMATS.filter(([format]) => format !== "xlsx" || hasWorkbooks);
  const fields = choices.columns === "shown" ? columns : kind.fields;
  const hasCodes = fields.some((field) => lookUpsOf(kind, field).length > 0);
  const usesCodes = hasCodes && choices.references === "codes";

  const save = async (): Promise<void> => {
    const { format } = choices;
    setBusy(true);
    const names = exportColumnsOf(kind, fields, usesCodes);
    const wanted = changed(matchOf(query), {
      ...finderValuesOf(query),
      sort: query.get("sort") ?? "",
      format,
      fields: names.join(),
    });
    const list = finder ? `${kind.path}/${finder}` : kind.path;
    await download(apiPath(withQuery(`${list}/export`, wanted)), `${kind.plural}.${format}`);
  };
  const select = (name: keyof typeof choices, label: string, offered: readonly Choice[]): VNode => (
    <Labelled label={label}>
      {(tie) => (
        <Select
          {...tie}
          choices={offered}
          value={choices[name]}
          onPick={(value) => setChoices({ ...choices, [name]: value })}
        />
      )}
    </Labelled>
  );
  return (
    <FormDialog
      title={`Export ${wordsOf(kind.plural)}`}
      action={isBusy ? "Exporting…" : "Download"}
      onSubmit={() => save().finally(() => setBusy(false))}
      onClose={onClose}
    >
      {() => (
        <>
          <p>
            Every match of the search and filters, from all pages and in their order. Keep the columns id and version:
            with them, importing the file changes only the cells that you edit.
          </p>
          {select("format", "Format", formats)}
          {select("columns", "Columns", COLUMNS)}
          {hasCodes && select("references", "References", REFERENCES)}
        </>
      )}
    </FormDialog>
  );
}
