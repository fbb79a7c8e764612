import { signInState } from "../state/session.ts";
import { type RequestOptions, readJson, send } from "./http.ts";

/** Counts writes, so that what was read before one is not shown after it. */
export let writeCount = 0;

/** Sends a request as whoever is signed in. */
export async function request(path: string, sending?: RequestOptions): Promise<Response> {
  try {
    return await send(signInState.value.session?.token ?? "", path, sending);
  } finally {
    if (sending?.method) writeCount++;
  }
}

export function call<Body>(path: string, sending?: RequestOptions): Promise<Body> {
  return request(path, sending).then(readJson<Body>);
}
