// What a spreadsheet makes of text that it takes for something else. The original can't be had from the file.

const CERTAIN: readonly (readonly [RegExp, string])[] = [
  [
    /^\d([.,]\d+)?E\+\d\d$/,
    "is what a spreadsheet makes of a long code that it takes for a number, and has lost digits. Format the column as text, and fill it again.",
  ],
  [
    /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|NV|WERT!|BEZUG!)$/,
    "is a spreadsheet's error, and no value. Mend the formula.",
  ],
];

const MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";

/** UTF-8, Cyrillic or Central European text that was read as Windows-1252: `CafÃ©`, `Ìîñêâà`, `Ma³gorzata`, `Dvoøák`. */
export const GARBLED =
  /[ÂÃ][\xa0-\xbf]|â€|[\ufffd\x80-\x9f]|[À-ÖØ-öø-ÿ]{4}|[A-Za-z][‚ƒ„†‡ˆ‰˜£¥±³¹¾¿][a-zà-ÿ]|[øèò][áíì]/;

const LIKELY: readonly (readonly [RegExp, string])[] = [
  [/^[1-9]\d{14}0{1,15}$/, "may have lost digits: a spreadsheet keeps 15 of a number."],
  [new RegExp(`^(\\d\\d?-${MONTH}|${MONTH}-\\d\\d)$`), "may be a code that a spreadsheet took for a date."],
  [/^'\d+$/, "would be stored with its apostrophe, which a spreadsheet may have put there to keep it text."],
  [/^#{5,}$/, "may be what a spreadsheet shows of a value that is too wide for its column."],
  [GARBLED, "looks as if it was read in the wrong encoding."],
];

const ANY = new RegExp([...CERTAIN, ...LIKELY].map(([pattern]) => pattern.source).join("|"));

/** Whether an import would refuse or doubt the text. An export escapes such text, and the same text after apostrophes. */
export function looksChanged(text: string): boolean {
  return text.startsWith("'")
    ? ANY.test(text.replace(/^'+/, "")) || ANY.test(text.replace(/^'+/, "'"))
    : ANY.test(text);
}

/** Why the text can't be what was meant, if it can't. */
export function damageIn(text: string): string | undefined {
  return CERTAIN.find(([pattern]) => pattern.test(text))?.[1];
}

/** Why it may not be. */
export function doubtAbout(text: string): string | undefined {
  return ANY.test(text) ? LIKELY.find(([pattern]) => pattern.test(text))?.[1] : undefined;
}
