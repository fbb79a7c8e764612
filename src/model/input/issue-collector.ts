import * as v from "valibot";
import { LIMITS } from "../limits.ts";
import { type Issue, joinPath, type ProblemCode, problemOf } from "../problem.ts";
import type { Schema } from "../values/value-type.ts";

/** Gathers all that is wrong with an input, so that the caller learns it at once. */
export class IssueCollector {
  readonly #issues: Issue[] = [];

  /** What `read` gives, unless it found an issue. */
  static gather<Result>(read: (issues: IssueCollector) => Result): Result {
    const issues = new IssueCollector();
    const result = read(issues);
    issues.throwIfAny();
    return result;
  }

  add(path: string, message: string): undefined {
    this.#issues.push({ path, message });
    if (this.#issues.length === LIMITS.reportedErrors) this.throwIfAny();
  }

  /** The schema's output, or nothing if it refuses. */
  parse<Output>(schema: Schema<Output>, value: unknown, path: string): Output | undefined {
    const result = v.safeParse(schema, value, { abortPipeEarly: true });
    if (result.success) return result.output;
    for (const issue of result.issues) this.add(joinPath(path, v.getDotPath(issue) ?? ""), issue.message);
    return undefined;
  }

  throwIfAny(code: ProblemCode = "invalid_body"): void {
    if (this.#issues.length > 0) throw problemOf(code, this.#issues);
  }
}
