import { Problem } from "../../model/problem.ts";
import { escapeFormula } from "../../transfer/csv/escape.ts";
import { looksChanged } from "../../transfer/table/damage.ts";
import type { Part } from "./archive.ts";
import { visitXml } from "./xml.ts";

const MOST_BYTES = 8 * 1024 * 1024;

/** The texts that cells refer to by number. */
export async function readSharedTexts(part: Part | undefined): Promise<string[]> {
  const texts: string[] = [];
  if (!part) return texts;
  if (part.size > MOST_BYTES)
    throw new Problem(
      "too_large",
      `A workbook's different texts may be at most ${MOST_BYTES / 2 ** 20} MiB when it is unpacked. Divide it, or save the sheet as CSV.`,
    );
  let runs = "";
  await visitXml(part, {
    close(element, text, parent) {
      if (isShownText(element, parent)) runs += decodeText(text);
      if (element !== "si") return;
      texts.push(runs);
      runs = "";
    },
  });
  return texts;
}

/** A text comes in runs. Those in `rPh` are furigana: how the text is pronounced, and no part of it. */
export const isShownText = (element: string, parent: string | undefined): boolean =>
  element === "t" && parent !== "rPh";

/** A workbook writes a character that XML can't hold as `_x000D_`. */
export function decodeText(text: string): string {
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_whole, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Writes such characters that way, and also each underscore that would be taken for the start of one. */
export function encodeText(text: string): string {
  return text.replace(
    /_(?=x[0-9A-F]{4})|[^\t\n\x20-\ufffd]/gi,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

/** An export puts an apostrophe before such text. Otherwise an import would take it for no value, or for damage. */
export const needsApostrophe = (text: string): boolean => /^'*$/.test(text) || looksChanged(text);

/**
 * The text as a CSV export would have it, which is what the reader of tables expects. The format Text keeps the spaces
 * around it and its carriage returns.
 */
export function textCell(stored: string, hasTextFormat: boolean, hasApostrophe: boolean): string {
  const text = hasTextFormat ? stored : stored.trim().replaceAll("\r\n", "\n");
  if (text === "") return text;
  const isMeant = hasApostrophe && !text.startsWith("'");
  return !isMeant && needsApostrophe(text) ? text : escapeFormula(text);
}
