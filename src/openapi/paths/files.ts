import { CHOICES } from "../../http/request/import-parameters.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { END_MARK_HEADER } from "../../transfer/end-mark.ts";
import { EXPORT_FORMATS, MEDIA_TYPES } from "../../transfer/formats.ts";
import { json, parameterRef, type RouteDescription, response } from "../operation.ts";
import { bareFilter, filterParameters, queryParameter } from "../parameters.ts";
import { ANY_OBJECT, DOUBT } from "../schemas/import-schemas.ts";
import {
  type DocumentParts,
  FLAG,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  STRING,
  schemaRef,
} from "../schemas/json-schema.ts";
import { finderParameters, MATCH, type RouteLocation } from "./reads.ts";
import type { WriteDescriptions } from "./writes.ts";

const BINARY = { ...STRING, format: "binary" };
const TEXT_FILES: DocumentParts = { [MEDIA_TYPES.csv]: STRING, [MEDIA_TYPES.ndjson]: STRING };
const WORKBOOK: DocumentParts = { [MEDIA_TYPES.xlsx]: BINARY };
const UPLOADS: DocumentParts = {
  [MEDIA_TYPES.json]: listOf(ANY_OBJECT),
  "multipart/form-data": objectOf({ file: BINARY }),
};

const DIALECT = [
  queryParameter("columns", STRING, 'JSON from heading to field, or to null to skip it: `{"Company Name": "name"}`.'),
  queryParameter("unknownColumns", oneOfWords(CHOICES.unknownColumns), "What to do with columns that match nothing."),
  queryParameter("encoding", STRING, "Such as `windows-1250`. It is detected unless given."),
  queryParameter("delimiter", oneOfWords(CHOICES.delimiter), "Found from the header unless given."),
  queryParameter("decimal", oneOfWords(CHOICES.decimal), "Settles a number such as 1,234."),
  queryParameter("dateOrder", oneOfWords(CHOICES.dateOrder), "Settles a date such as 03/04/2026."),
  queryParameter("firstYear", INTEGER, "The earliest year that two digits can mean."),
  queryParameter("timeZone", STRING, "The zone of instants that name none, in place of the tenant's."),
  queryParameter("repeatedTime", oneOfWords(CHOICES.repeatedTime), "Settles a time that the clocks showed twice."),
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
    description: `All or nothing, up to ${LIMITS.importRows} rows. The file may be gzipped. A problem lists bad rows by \`line\` and \`column\`. With \`upsert=id\`, a row that has \`id\` and \`version\` changes only the cells that were edited since that version.`,
    parameters: [
      queryParameter("dryRun", FLAG, "Checks, counts and gives `preview` and `changes`, and stores nothing."),
      ...(offers(kind, "upsertMany") && isOpen("upsertMany") ? [parameterRef("upsert")] : []),
      queryParameter("accept", listOf(DOUBT), "Confirms these doubts, so that the file is stored as it is."),
      ...DIALECT,
      ...(hasWorkbooks
        ? [queryParameter("sheet", STRING, "The name of a workbook's sheet, or its place from 1.")]
        : []),
    ],
    body: { ...TEXT_FILES, ...(hasWorkbooks && WORKBOOK), ...UPLOADS },
    responses: {
      200: response("How many rows were stored, and what was left out.", json(schemaRef("ImportResult")), [
        "Import-Encoding",
      ]),
    },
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
    description:
      "`fields` names the columns besides the id. A path may lead through references, or through one many-to-many relation, which gives a list.",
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
