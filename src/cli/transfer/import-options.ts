import { DOUBTS } from "../../transfer/import/import-types.ts";
import { textOption as text } from "./collection.ts";

/** Each is the query parameter of the same name, in camelCase. */
export const IMPORT_OPTIONS = {
  "dry-run": {
    type: "boolean",
    description: "Check, count and show the first new rows and changes, and store nothing",
  },
  upsert: text("Update the entity that has a row's value of this unique field. A file with ids needs none"),
  accept: text(`Confirm what looks doubtful, with commas between: ${DOUBTS.join(", ")}`),
  columns: text('From heading to field, or to null to skip it: {"Company Name": "name", "Phone": null}'),
  "unknown-columns": text("skip, to leave out the columns that match no field"),
  sheet: text("The name of a workbook's sheet, or its place from 1"),
  encoding: text("Such as windows-1250, where the detected encoding is wrong"),
  delimiter: text("comma, semicolon, tab or pipe"),
  decimal: text("point or comma"),
  "date-order": text("dmy, mdy or ymd"),
  "first-year": text("The earliest year that two digits can mean"),
  "time-zone": text("The zone of instants that name none, such as Europe/Berlin"),
  "repeated-time": text("earlier or later, for a time that clocks showed twice"),
} as const;

export const parameterOf = (option: string): string =>
  option.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
