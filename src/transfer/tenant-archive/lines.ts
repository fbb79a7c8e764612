import { LIMITS } from "../../model/limits.ts";
import { Problem } from "../../model/problem.ts";

/** Only LF ends a line: JSON may hold U+2028 and its like as they are. */
export async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = "";
  for await (const text of pieces) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const line of lines) yield line.replace(/\r$/, "");
    if (rest.length > LIMITS.importBytes)
      throw new Problem("too_large", `A line may be at most ${LIMITS.importBytes / 2 ** 20} MiB long.`);
  }
  if (rest !== "") yield rest;
}
