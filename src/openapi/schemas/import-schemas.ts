import { DOUBTS } from "../../transfer/import/import-types.ts";
import {
  type DocumentPart,
  type DocumentParts,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  STRING,
} from "./json-schema.ts";

export const ANY_OBJECT = { type: "object", additionalProperties: true };
export const DOUBT: DocumentPart = oneOfWords(DOUBTS);

const LINE = { ...INTEGER, description: "The line of the imported file on which the row starts, from 1." };
const WARNINGS = {
  ...listOf(objectOf({ line: LINE, message: STRING }, { column: STRING })),
  description: "What an import left out of the file.",
};
const COLUMNS = { type: "object", additionalProperties: orNull(STRING) };
const CHANGE = objectOf({
  line: LINE,
  id: STRING,
  fields: { type: "object", additionalProperties: objectOf({ from: {}, to: {} }) },
});

export const IMPORT_RESULT: DocumentPart = objectOf(
  {
    created: INTEGER,
    updated: INTEGER,
    unchanged: { ...INTEGER, description: "The rows that would change nothing, and so are not written." },
  },
  {
    skipped: { ...INTEGER, description: "The rows that are marked as deleted." },
    ignored: { ...listOf(STRING), description: "The headings whose values were not stored." },
    warnings: WARNINGS,
    columns: { ...COLUMNS, description: "In a dry run: how each heading was read." },
    preview: { ...listOf(ANY_OBJECT), description: "In a dry run: the first rows, as they would be stored." },
    changes: { ...listOf(CHANGE), description: "In a dry run: the first updates, with the old and new values." },
  },
);

const CHOICE = objectOf(
  { parameters: { ...ANY_OBJECT, description: "What to add to the import's parameters." } },
  { reading: { ...STRING, description: "What the cell is then read as." } },
);
const CONFLICT = objectOf({
  field: STRING,
  yours: { description: "The value in the file." },
  theirs: { description: "The value that is stored." },
});

/** What a member of `errors` may have besides, where an import is refused. */
export const IMPORT_ERROR_MEMBERS: DocumentParts = {
  line: LINE,
  column: { ...STRING, description: "The heading in the imported file." },
  accept: { ...DOUBT, description: "The value of the import's `accept` that confirms this doubt." },
  choices: { ...listOf(CHOICE), description: "The ways to get past this error of an import. Pick one." },
  conflict: { ...CONFLICT, description: "Someone else has changed this field since the file was exported." },
};

/** What the problem itself may have besides. */
export const IMPORT_PROBLEM_MEMBERS: DocumentParts = {
  warnings: WARNINGS,
  columns: { ...COLUMNS, description: "How each heading of a refused import was read." },
};
