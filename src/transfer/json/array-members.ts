import { type ParsedTokenInfo, Tokenizer, TokenizerError, TokenType } from "@streamparser/json";
import { LIMITS } from "../../model/limits.ts";
import { countLineBreaks } from "../file-text.ts";
import { ROW_TOO_LONG, unreadableFile } from "../import-file.ts";
import type { JsonText } from "./read-rows.ts";

// The library only finds where each member ends. Its own values would round long numbers, and drop U+FEFF from text.

const ENCODER = new TextEncoder();
const DECODER = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
/** Without these, a long string or number is gathered as an array of its characters. */
const BUFFERS = { stringBufferSize: 64 * 1024, numberBufferSize: 1024 };

const NOT_AN_ARRAY = "Must be an array of objects. For one on each line, send application/x-ndjson.";

/** The members of the one array that the file is. */
export function* membersOf(pieces: Iterable<string>): Generator<JsonText> {
  const members: JsonText[] = [];
  const cursor = new Cursor();
  let [depth, count, hasEnded] = [0, 0, false];
  const refuse = (message: string): never => {
    throw unreadableFile(cursor.peek().line, message);
  };
  const tokenizer = new Tokenizer(BUFFERS);
  tokenizer.onToken = ({ token, offset }: ParsedTokenInfo): void => {
    if (hasEnded) refuse("The file goes on after its array.");
    if (depth === 0) {
      if (token !== TokenType.LEFT_BRACKET) refuse(NOT_AN_ARRAY);
      cursor.takeUpTo(offset);
    } else if (depth === 1 && (token === TokenType.COMMA || token === TokenType.RIGHT_BRACKET)) {
      const member = cursor.takeUpTo(offset);
      hasEnded = token === TokenType.RIGHT_BRACKET;
      if (count++ > 0 || !hasEnded || member.text !== "") members.push(member);
    }
    if (token === TokenType.LEFT_BRACKET || token === TokenType.LEFT_BRACE) depth += 1;
    else if (depth > 1 && (token === TokenType.RIGHT_BRACKET || token === TokenType.RIGHT_BRACE)) depth -= 1;
  };
  for (const piece of pieces) {
    try {
      tokenizer.write(cursor.add(piece));
    } catch (error) {
      if (!(error instanceof TokenizerError)) throw error;
      refuse(depth === 0 ? NOT_AN_ARRAY : `Is not valid JSON. ${error.message.replace(/ at chunk.*/s, ".")}`);
    }
    yield* members.splice(0);
    if (cursor.heldLength > LIMITS.bodyBytes) refuse(ROW_TOO_LONG);
  }
  if (depth === 0) refuse(NOT_AN_ARRAY);
  if (!hasEnded) refuse("The array is cut off, or a bracket or a quote is left open.");
  if (cursor.peek().text !== "") refuse("The file goes on after its array.");
}

/** Holds the text that has not been taken yet. The tokenizer's offsets count the file's bytes in UTF-8. */
class Cursor {
  #line = 1;
  /** What is left of earlier pieces. */
  #held = "";
  /** What is left of the last piece, and its offset. */
  #bytes: Uint8Array = new Uint8Array();
  #offset = 0;

  get heldLength(): number {
    return this.#held.length;
  }

  add(piece: string): Uint8Array {
    this.#held += DECODER.decode(this.#bytes);
    this.#offset += this.#bytes.length;
    this.#bytes = ENCODER.encode(piece);
    return this.#bytes;
  }

  /** The text that is left, or that of the last piece's next `length` bytes, from its first character that is no space. */
  peek(length?: number): JsonText {
    const all = this.#held + DECODER.decode(this.#bytes.subarray(0, length));
    const text = all.trimStart();
    return { line: this.#line + countLineBreaks(all.slice(0, all.length - text.length)), text };
  }

  /** Takes the text before the bracket or comma at this offset, and moves past that. */
  takeUpTo(offset: number): JsonText {
    const taken = this.peek(offset - this.#offset);
    this.#line = taken.line + countLineBreaks(taken.text);
    this.#held = "";
    this.#bytes = this.#bytes.subarray(offset + 1 - this.#offset);
    this.#offset = offset + 1;
    return taken;
  }
}
