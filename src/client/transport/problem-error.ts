import type { Issue, ProblemCode } from "../../model/problem.ts";
import type { ImportChoice, ImportError, ImportOptions, ImportRefusal } from "../../transfer/import/import-types.ts";

/** `unexpected_response` is an answer that didn't come from the API, such as a proxy's error page. */
export type ErrorCode = ProblemCode | "unexpected_response";

/** A member of `errors`. Only those of an import have more than `path` and `message`. */
export interface ProblemIssue extends Issue, Partial<Omit<ImportError, keyof Issue | "choices">> {
  /** The ways to get past it. Their parameters name only `id` in the types, so that any collection's `import` takes them. */
  readonly choices?: readonly (ImportChoice & { readonly parameters: ImportOptions<"id"> })[] | undefined;
}

export interface ProblemDocument extends ImportRefusal {
  readonly code: ErrorCode;
  readonly status: number;
  readonly detail: string;
  readonly requestId?: string;
  readonly errors?: readonly ProblemIssue[];
  /** With `unexpected_response`: the body of the response. */
  readonly text?: string;
  /** The call of a batch that failed. */
  readonly index?: number;
  /** With `invalid_state`: the actions that are allowed now. */
  readonly actions?: readonly string[];
  /** With `forbidden`: the scope that was missing. */
  readonly scope?: string;
  /** With `forbidden`: set if the caller is no member of the tenant. */
  readonly reason?: "not_a_member";
  /** With `out_of_bounds`: the entity that would break a check on its rollup. */
  readonly id?: string;
  /** With `still_referenced`: the kind that refers to the entity. */
  readonly kind?: string;
}

/**
 * What a client throws when the API refuses.
 *
 * @example
 * const isTaken = (error: unknown) => error instanceof ProblemError && error.code === "duplicate";
 */
export class ProblemError extends Error {
  override readonly name = "ProblemError";
  readonly code: ErrorCode;
  readonly status: number;
  /** What is wrong with the input, by dotted path. */
  readonly errors: readonly ProblemIssue[];
  /** The whole answer. */
  readonly problem: ProblemDocument;
  /** The seconds that the API asked to be left alone for. */
  readonly retryAfter: number | undefined;

  constructor(problem: ProblemDocument, retryAfter?: number) {
    super(problem.detail);
    this.code = problem.code;
    this.status = problem.status;
    this.errors = problem.errors ?? [];
    this.problem = problem;
    this.retryAfter = retryAfter;
  }
}
