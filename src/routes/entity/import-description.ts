import { CHOICES } from "../../http/request/import-parameters.ts";
import type { KindLocation } from "../../http/routes/define-route.ts";
import type { Description } from "../../http/routes/route.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { LIMITS } from "../../model/limits.ts";
import { json, parameterRef, response } from "../../openapi/operation.ts";
import { groupedParameters, queryParameter } from "../../openapi/parameters.ts";
import { ANY_OBJECT, DOUBT } from "../../openapi/schemas/import-schemas.ts";
import {
  type DocumentParts,
  FLAG,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  STRING,
  schemaRef,
} from "../../openapi/schemas/json-schema.ts";
import { MEDIA_TYPES } from "../../transfer/formats.ts";
import { BINARY, fileTypes } from "./descriptions.ts";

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

export function describeImport(location: KindLocation): Description {
  const { kind, runtime } = location;
  return {
    summary: `Import ${kind.plural} from a file`,
    description: `All or nothing, up to ${LIMITS.importRows} rows. The file may be gzipped. A problem lists bad rows by \`line\` and \`column\`. With \`upsert=id\`, a row that has \`id\` and \`version\` changes only the cells that were edited since that version.`,
    parameters: [
      queryParameter("dryRun", FLAG, "Checks, counts and gives `preview` and `changes`, and stores nothing."),
      ...(offers(kind, "upsertMany") && runtime.extensions.isOpen(kind, "upsertMany") ? [parameterRef("upsert")] : []),
      queryParameter("accept", listOf(DOUBT), "Confirms these doubts, so that the file is stored as it is."),
      groupedParameters("dialect", DIALECT, "How the file is read, where the usual way is wrong."),
      ...(runtime.workbooks
        ? [queryParameter("sheet", STRING, "The name of a workbook's sheet, or its place from 1.")]
        : []),
    ],
    body: { ...fileTypes(location), ...UPLOADS },
    responses: {
      200: response("How many rows were stored, and what was left out.", json(schemaRef("ImportResult")), [
        "Import-Encoding",
      ]),
    },
  };
}
