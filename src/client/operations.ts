import { idSegment, proxyByName } from "./paths.ts";
import type { Members } from "./transport/encode.ts";

/** A call of one of the application's commands or queries. */
export interface OperationRequest {
  readonly isCommand: boolean;
  readonly path: string;
  readonly input: Members;
  readonly options: object | undefined;
}

const OF_DOMAIN = /^(\/[^/]+)\/(commands|queries)$/;

/**
 * The member `name` of the collection at `path`, if it leads to an operation. A domain's `commands` and `queries` look
 * like collections, since they may be collections too.
 */
export function operationsAt(path: string, name: string, make: (describe: () => OperationRequest) => unknown): unknown {
  const method =
    (place: string, group: string, verb: string) =>
    (...args: unknown[]): unknown =>
      make(() => {
        // Input is an object, so text can only be an entity's id.
        const id = typeof args[0] === "string" ? idSegment(args[0]) : "";
        const [input = {}, options] = args.slice(id ? 1 : 0) as [Members?, object?];
        return { isCommand: group === "commands", path: `${place}${id}/${encodeURIComponent(verb)}`, input, options };
      });
  if (name === "commands" || name === "queries") return proxyByName({}, (verb) => method(path, name, verb));
  const [, domain, group] = OF_DOMAIN.exec(path) ?? [];
  return domain && group && method(domain, group, name);
}
