import { avoidingLongUrls } from "../../client/transport/long-urls.ts";
import { type ProblemDocument, ProblemError } from "../../client/transport/problem-error.ts";
import { createTransport, repeatedOnlyIfSafe, type Send } from "../../client/transport/send.ts";
import type { ImportError, ImportWarning } from "../../transfer/import/import-types.ts";
import { inPlainWords, withPlace } from "./plain-words.ts";

/** Where the API is mounted: the page's base is `{mount}/console/`. */
export const ROOT = new URL("..", document.baseURI).href.replace(/\/$/, "");

const MOST_ERRORS_IN_TEXT = 3;

/** Only the errors of an imported file have more than a path and a message. */
export interface InputError extends Partial<ImportError> {
  readonly path: string;
  readonly message: string;
}

/** What a screen shows of anything that went wrong. Its status is 0 unless the server answered. */
export class Failure extends Error {
  readonly status: number;
  readonly code: ProblemDocument["code"] | undefined;
  readonly requestId: string | undefined;
  /** The person is not, or is no longer, a member of the tenant. */
  readonly isOfStranger: boolean;
  readonly errors: readonly InputError[];
  /** Of the operation that a batch was refused for. */
  readonly index: number | undefined;
  /** About a file that was refused. */
  readonly warnings: readonly ImportWarning[];
  /** What each heading of that file was read as. */
  readonly columns: Readonly<Record<string, string | null>>;

  /** `cause` is the transport's own error. */
  constructor(
    problem: Partial<Omit<ProblemDocument, "errors">> & { readonly errors?: readonly InputError[] },
    cause?: unknown,
  ) {
    super(problem.detail, { cause });
    this.status = problem.status ?? 0;
    this.code = problem.code;
    this.isOfStranger = problem.reason === "not_a_member";
    this.requestId = problem.requestId;
    this.errors = problem.errors ?? [];
    this.index = problem.index;
    this.warnings = problem.warnings ?? [];
    this.columns = problem.columns ?? {};
  }
}

export function failureOf(error: unknown): Failure {
  return error instanceof Failure
    ? error
    : new Failure({ detail: error instanceof Error ? error.message : `${error}` });
}

/** The typed client's transport, for paths below `ROOT`. It throws only a `Failure`. */
export function transportFor(token: string, tenant?: string): Send {
  // Without `no-store`, a tenant's data could outlive the session in the browser's cache.
  const unstored = (url: string, init: RequestInit): Promise<Response> => fetch(url, { ...init, cache: "no-store" });
  const send = avoidingLongUrls(createTransport({ url: ROOT, token: () => token, tenant, fetch: unstored }, ROOT));
  return (request) => send(repeatedOnlyIfSafe(request)).catch((error) => Promise.reject(toFailure(error)));
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof ProblemError))
    return new Failure({ detail: "The API gave no answer. Check your connection, and try again." }, error);
  const { code, status, problem } = error;
  if (code === "unexpected_response") return new Failure({ status, detail: `The server answered ${status}.` }, error);
  const errors = (problem.errors ?? []).map((one) => ({ ...one, message: inPlainWords(one.message) }));
  // Such a problem's own text is its first error, with that error's path.
  const [first] = problem.errors ?? [];
  const isOfFields = first && problem.detail?.startsWith(first.path ? `${first.path}: ` : first.message);
  const detail = isOfFields
    ? errors.slice(0, MOST_ERRORS_IN_TEXT).map(withPlace).join(" ")
    : inPlainWords(problem.detail ?? "");
  return new Failure({ ...problem, detail, errors }, error);
}
