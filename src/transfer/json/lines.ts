import { LIMITS } from "../../model/limits.ts";
import { ROW_TOO_LONG, unreadableFile } from "../import-file.ts";
import type { JsonText } from "./read-rows.ts";

/** The lines of NDJSON that are not blank. */
export function* linesOf(pieces: Iterable<string>): Generator<JsonText> {
  let [line, rest] = [1, ""];
  for (const piece of pieces) {
    const texts = piece.split(/\r\n?|\n/);
    texts[0] = rest + texts[0];
    rest = texts.pop() ?? "";
    for (const text of texts) {
      if (text.trim() !== "") yield { line, text };
      line += 1;
    }
    if (rest.length > LIMITS.bodyBytes) throw unreadableFile(line, ROW_TOO_LONG);
  }
  if (rest.trim() !== "") yield { line, text: rest };
}
