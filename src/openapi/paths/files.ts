import { CHOICES } from "../../http/request/import-parameters.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { END_MARK_HEADER } from "../../transfer/end-mark.ts";
import { EXPORT_FORMATS, MEDIA_TYPES } from "../../transfer/formats.ts";
import { json, parameterRef, type RouteDescription, response } from "../operation.ts";
import { bareFilter, filterParameters, queryParameter } from "../parameters.ts";
import {
  type DocumentParts,
  FLAG,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  STRING,
} from "../schemas/json-schema.ts";
import { finderParameters, MATCH, type RouteLocation } from "./reads.ts";
import type { WriteDescriptions } from "./writes.ts";

const BINARY = { ...STRING, format: "binary" };
const TEXT_FILES: DocumentParts = { [MEDIA_TYPES.csv]: STRING, [MEDIA_TYPES.ndjson]: STRING };
const WORKBOOK: DocumentParts = { [MEDIA_TYPES.xlsx]: BINARY };
const ANY_OBJECT = { type: "object", additionalProperties: true };
const UPLOADS: DocumentParts = {
  [MEDIA_TYPES.json]: listOf(ANY_OBJECT),
  "multipart/form-data": objectOf({ file: BINARY }),
};

const RESULT = objectOf(
  { created: INTEGER, updated: INTEGER },
  {
    skipped: { ...INTEGER, description: "The rows that are marked as deleted." },
    ignored: { ...listOf(STRING), description: "The headings whose values were not stored." },
    warnings: listOf(objectOf({ line: INTEGER, message: STRING }, { column: STRING })),
    columns: {
      type: "object",
      additionalProperties: orNull(STRING),
      description: "In a dry run: how each heading was read.",
    },
    preview: { ...listOf(ANY_OBJECT), description: "In a dry run: the first rows, as they would be stored." },
  },
);

const DIALECT = [
  queryParameter("columns", STRING, 'JSON from heading to field, or to null to skip it: `{"Company Name": "name"}`.'),
  queryParameter("unknownColumns", oneOfWords(CHOICES.unknownColumns), "What to do with columns that match nothing."),
  queryParameter("encoding", STRING, "For a file that is not Unicode or Windows-1252."),
  queryParameter("delimiter", oneOfWords(CHOICES.delimiter), "Found from the header unless given."),
  queryParameter("decimal", oneOfWords(CHOICES.decimal), "Settles a number such as 1,234."),
  queryParameter("dateOrder", oneOfWords(CHOICES.dateOrder), "Settles a date such as 03/04/2026."),
  queryParameter("firstYear", INTEGER, "The earliest year that two digits can mean."),
  queryParameter("timeZone", STRING, "The zone of instants that name none, in place of the tenant's."),
];

const END_MARK = {
  name: END_MARK_HEADER,
  in: "header",
  description: "Asks for a mark after the file, which the response's header of this name holds.",
  schema: oneOfWords(["true"]),
};

export const FILES: WriteDescriptions = {
  "POST collection/import": ({ kind, hasWorkbooks }, isOpen) => ({
    name: "import",
    summary: `Import ${kind.plural} from a file`,
    description: `All or nothing, up to ${LIMITS.importRows} rows. The file may be gzipped. A problem lists bad rows by \`line\` and \`column\`.`,
    parameters: [
      queryParameter("dryRun", FLAG, "Checks, counts and gives a preview, and stores nothing."),
      ...(offers(kind, "upsertMany") && isOpen("upsertMany") ? [parameterRef("upsert")] : []),
      ...DIALECT,
      ...(hasWorkbooks
        ? [queryParameter("sheet", STRING, "The name of a workbook's sheet, or its place from 1.")]
        : []),
    ],
    body: { ...TEXT_FILES, ...(hasWorkbooks && WORKBOOK), ...UPLOADS },
    responses: { 200: response("How many rows were stored, and what was left out.", json(RESULT)) },
  }),
  "GET collection/export": (location) => describeExport(location),
};

export function describeFinderExport(location: RouteLocation, name: string, finder: Finder): RouteDescription {
  const { parameters = [], responses } = describeExport(location, Object.keys(finder.params));
  return {
    name: `${name}Export`,
    summary: `Export all ${location.kind.plural} that ${name} finds`,
    parameters: [...finderParameters(finder), ...parameters],
    responses,
  };
}

/** Its parameters give way to the `taken` names. */
function describeExport(
  { kind, operatorSet, hasWorkbooks }: RouteLocation,
  taken: readonly string[] = [],
): RouteDescription {
  const formats = oneOfWords(EXPORT_FORMATS.filter((name) => name !== "xlsx" || hasWorkbooks));
  return {
    name: "export",
    summary: `Export all ${kind.plural} that match`,
    parameters: [
      ...(taken.includes("format") ? [] : [queryParameter("format", formats, "`csv` unless given.")]),
      ...filterParameters(kind, ["fields", "sort", ...MATCH, "deleted"], bareFilter(operatorSet), ["format", ...taken]),
      END_MARK,
    ],
    responses: {
      200: response(
        "The file. A failure midway cuts it off, which only `End-Mark` is sure to show.",
        { ...TEXT_FILES, ...(hasWorkbooks && WORKBOOK) },
        [END_MARK_HEADER],
      ),
    },
  };
}
