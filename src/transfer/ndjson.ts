import { LIMITS } from "../model/limits.ts";
import { isRecord } from "../model/values/json.ts";
import { parseJson } from "../model/values/parse-json.ts";
import { countLineBreaks, isLineBreak } from "./bytes.ts";
import { type FileRow, type ImportFile, ROW_TOO_LONG, tooManyRows } from "./import-file.ts";

const UTF8 = new TextDecoder();
const SPACE = 32;

/** One JSON object a line. `bytes` are UTF-8. */
export function readNdjson(bytes: Uint8Array): ImportFile {
  let count = 0;
  for (const _line of linesOf(bytes)) if (++count > LIMITS.importRows) throw tooManyRows();
  return {
    headings: new Map(),
    *rows() {
      for (const [line, text] of linesOf(bytes)) yield { line, bytes: text.length, ...readLine(text) };
    },
  };
}

/** The lines that are not blank, with their numbers. */
function* linesOf(bytes: Uint8Array): Generator<[number, Uint8Array]> {
  for (let start = 0, end = 0, line = 1; ; ) {
    while (start < bytes.length && (bytes[start] as number) <= SPACE) start++;
    if (start === bytes.length) return;
    line += countLineBreaks(bytes, end, start);
    for (end = start; end < bytes.length && !isLineBreak(bytes[end]); ) end++;
    yield [line, bytes.subarray(start, end)];
    start = end;
  }
}

function readLine(text: Uint8Array): Pick<FileRow, "members" | "issues"> {
  const refuse = (message: string): Pick<FileRow, "members" | "issues"> => ({
    members: {},
    issues: [{ path: "", message }],
  });
  if (text.length > LIMITS.bodyBytes) return refuse(ROW_TOO_LONG);
  try {
    const members = parseJson(UTF8.decode(text));
    return isRecord(members) ? { members, issues: [] } : refuse("Must be an object. Write one on each line.");
  } catch (error) {
    return refuse(`Is not a JSON object on one line. ${(error as SyntaxError).message}`);
  }
}
