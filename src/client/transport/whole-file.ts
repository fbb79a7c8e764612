import type { END_MARK_HEADER } from "../../transfer/end-mark.ts";
import type { Send } from "./send.ts";

const HEADER: typeof END_MARK_HEADER = "End-Mark";

/** Gets an export. Reading the response fails at its end if the file was cut off. */
export async function getWholeFile(send: Send, path: string, signal?: AbortSignal): Promise<Response> {
  const { body } = await send({ method: "GET", path, headers: { [HEADER]: "true" }, isRaw: true, signal });
  return new Response(wholeFileOf(body as Response), body as Response);
}

/** The file in a response that has an end mark, without the mark. The stream fails at its end if the mark is not there. */
export function wholeFileOf({ body, headers }: Response): ReadableStream<Uint8Array> {
  const mark = headers.get(HEADER);
  if (!mark || !body) throw new Error(`The response has no ${HEADER} header, so it is not an export of the API.`);
  let held = new Uint8Array();
  const withoutMark = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, controller) {
      const bytes = new Uint8Array(held.length + piece.length);
      bytes.set(held);
      bytes.set(piece, held.length);
      const end = Math.max(0, bytes.length - mark.length);
      held = bytes.slice(end);
      if (end > 0) controller.enqueue(bytes.subarray(0, end));
    },
    flush() {
      if (new TextDecoder().decode(held) !== mark) throw new Error("the API stopped before the end of the file");
    },
  });
  return body.pipeThrough(withoutMark);
}
