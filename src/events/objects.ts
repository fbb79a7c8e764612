import type { Settings } from "../http/settings.ts";
import { Problem, type ProblemCode } from "../model/problem.ts";
import type { Listener } from "./listeners.ts";
import type { ObjectNamespace } from "./platform.ts";

// How the Worker reaches a listener's Durable Object.

export const CALL_HEADER = "Kindred-Call";

/** What the object is asked. It travels in a header, since a request for a WebSocket has no body. */
export interface Call extends Listener {
  readonly method: string;
  readonly args: readonly unknown[];
}

export interface EventSettings extends Settings {
  /** With `off`, no subscriber runs, and what is written meanwhile is never given to one. `on` unless set. */
  readonly SUBSCRIBERS?: string;
  /** Where Cloudflare should start the Durable Objects, such as `weur`: near the database. */
  readonly EVENTS_LOCATION?: string;
}

const NO_BINDING =
  "Events are on, but the Worker has no Durable Object binding EVENTS. Add to wrangler.toml: " +
  '[[durable_objects.bindings]] with name = "EVENTS" and class_name = "Events", and [exports.Events] with ' +
  'type = "durable-object" and storage = "sqlite". The class is what createEvents gives, exported under that name.';

export function namespaceOf(settings: Settings): ObjectNamespace | undefined {
  const { EVENTS } = settings as { EVENTS?: Partial<ObjectNamespace> };
  return typeof EVENTS?.getByName === "function" ? (EVENTS as ObjectNamespace) : undefined;
}

export function requireNamespace(settings: Settings): ObjectNamespace {
  const namespace = namespaceOf(settings);
  if (!namespace) throw new Problem("misconfigured", NO_BINDING);
  return namespace;
}

/** A problem in the object is thrown here. */
export async function fetchObject(settings: EventSettings, call: Call, headers = {}): Promise<Response> {
  const response = await requireNamespace(settings)
    .getByName(`${call.tenant} ${call.name}`, { locationHint: settings.EVENTS_LOCATION || undefined })
    .fetch("https://events.invalid/", {
      headers: { ...headers, [CALL_HEADER]: encodeURIComponent(JSON.stringify(call)) },
    })
    .catch((cause: unknown) => {
      throw new Problem("unavailable", "The object that keeps events did not answer. Try again.", { cause });
    });
  if (response.status < 400) return response;
  const {
    code,
    message,
    headers: more,
  } = (await response.json()) as Pick<Problem, "message" | "headers"> & {
    code: ProblemCode;
  };
  throw new Problem(code, message, { headers: more });
}

/** Whether `fetchObject` failed because the object has too much to do. Calling it again at once would add to that. */
export function isOverloaded(error: unknown): boolean {
  return error instanceof Problem && (error.cause as { overloaded?: boolean } | undefined)?.overloaded === true;
}

export async function callObject<Result>(
  settings: Settings,
  { tenant, name }: Listener,
  method: string,
  ...args: unknown[]
): Promise<Result> {
  return (await fetchObject(settings, { tenant, name, method, args })).json() as Promise<Result>;
}

/** The other end of `callObject`. */
export async function answerCall(request: Request, handle: (call: Call) => unknown): Promise<Response> {
  try {
    const result = await handle(JSON.parse(decodeURIComponent(request.headers.get(CALL_HEADER) ?? "")));
    return result instanceof Response ? result : Response.json(result ?? null);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const { code, message, headers, status } = error;
    return Response.json({ code, message, headers }, { status });
  }
}
