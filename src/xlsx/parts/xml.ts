import { SaxesParser } from "saxes";
import { Problem } from "../../model/problem.ts";
import type { Part } from "./archive.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Is told of each element, by its name without a prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string, parent: string | undefined): void;
}

/** The parser holds a tag or a text until it ends, and every element that is open. These bound that memory. */
const LONGEST_TOKEN = 2 * 1024 * 1024;
const DEEPEST = 32;
const PIECE = 64 * 1024;

export async function visitXml(part: Part, visitor: XmlVisitor): Promise<void> {
  const parser = new SaxesParser({ fileName: part.name, xmlns: false } as const);
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const path: string[] = [];
  /** For each open element, the length of its tag and of those around it. */
  const held: number[] = [];
  let [text, lastTag] = ["", 0];
  const addText = (more: string): void => {
    text += more;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name: prefixed, attributes }) => {
    const name = prefixed.slice(prefixed.indexOf(":") + 1);
    visitor.open?.(name, attributes, path.at(-1));
    if (path.push(name) > DEEPEST) throw new Error(`${part.name} is nested too deeply.`);
    held.push((held.at(-1) ?? 0) + parser.position - lastTag - text.length);
    text = "";
    lastTag = parser.position;
  });
  parser.on("closetag", () => {
    held.pop();
    const name = path.pop() as string;
    visitor.close?.(name, text, path.at(-1));
    text = "";
    lastTag = parser.position;
  });
  let written = 0;
  for await (const bytes of part.read())
    for (let at = 0; at < bytes.length; at += PIECE) {
      const piece = decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
      parser.write(piece);
      written += piece.length;
      if (written - lastTag + (held.at(-1) ?? 0) > LONGEST_TOKEN) throw cellTooLong();
    }
  parser.close();
}

function cellTooLong(): Problem {
  return new Problem("too_large", `One text or tag in a workbook may be at most ${LONGEST_TOKEN / 2 ** 20} MiB long.`);
}
