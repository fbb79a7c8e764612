import type { Failure, InputError } from "../api/http.ts";

/** For each heading of a file: its field or look-up, null if it is skipped, or undefined if it has neither yet. */
export type FileColumns = ReadonlyMap<string, string | null | undefined>;

/** Whether the API asks for a heading to be mapped or skipped. */
export function asksForMapping({ path, accept, choices = [] }: InputError): boolean {
  return path === "" && !accept && choices.some(({ parameters }) => parameters.columns);
}

/** Only the API reads the file, so the headings of a refused file come from the refusal. */
export function columnsOfRefusal({ columns, errors }: Failure): FileColumns {
  // The unknown member of a JSON row is an error of that row, under a heading that gives no field.
  const isUnknown = ({ column }: InputError): boolean => column !== undefined && columns[column] === null;
  const unmapped = errors
    .filter((error) => asksForMapping(error) || isUnknown(error))
    .flatMap(({ column }) => column ?? []);
  return new Map([...Object.entries(columns), ...unmapped.map((heading) => [heading, undefined] as const)]);
}
