const [QUOTE, COLON, OPEN_ARRAY, BACKSLASH, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [34, 58, 91, 92, 93, 123, 125];

export interface JsonMeasures {
  /** Its objects, arrays and keys. Once parsed, each takes many times the memory of its text. */
  readonly parts: number;
  readonly depth: number;
}

/** Measures JSON without parsing it. The text need not be valid. */
export function measureJson(text: string): JsonMeasures {
  let [parts, depth, level, isQuoted] = [0, 0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += code === BACKSLASH ? 1 : 0;
    else if (code === COLON) parts++;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) level--;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      parts++;
      depth = Math.max(depth, ++level);
    }
  }
  return { parts, depth };
}
