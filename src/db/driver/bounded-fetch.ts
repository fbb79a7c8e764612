import { LIMITS } from "../../model/limits.ts";
import { isAnswerTooLarge, oversizeError } from "../answer-size.ts";

/**
 * A `fetch` that gives up on an answer past `answerBytes`, before any of it is parsed. The driver wraps what this
 * throws: `oversizeCause` finds it again.
 */
export function boundedFetch(send: typeof fetch): typeof fetch {
  return async (input, init) => {
    const response = await send(input, init);
    const { body, headers } = response;
    // The length of a compressed body says nothing of what it unpacks to.
    const declared = headers.has("Content-Encoding") ? null : headers.get("Content-Length");
    if (!body || (declared !== null && Number(declared) <= LIMITS.answerBytes)) return response;
    if (declared !== null) {
      await body.cancel();
      throw oversizeError();
    }
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (size > LIMITS.answerBytes) throw oversizeError();
      chunks.push(chunk);
    }
    return new Response(new Blob(chunks), { status: response.status });
  };
}

/** Neon's proxy has a limit too. It answers 507 past that, and rolls the transaction back. */
export function oversizeCause(error: unknown): Error | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.message.startsWith("Server error (HTTP status 507)"))
    return oversizeError("The answer would be larger than the database's proxy allows.");
  const { sourceError } = error as { sourceError?: Error };
  return isAnswerTooLarge(sourceError) ? sourceError : undefined;
}
