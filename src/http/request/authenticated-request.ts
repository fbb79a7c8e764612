import { describeOwnTenant } from "../../auth/tenants.ts";
import type { Model } from "../../model/graph/model.ts";
import type { CallerSession } from "../caller-session.ts";
import type { ApiRuntime } from "../runtime.ts";
import type { Settings } from "../settings.ts";
import type { QueryParameter } from "./query-string.ts";

/** A request that has been authenticated. */
export interface AuthenticatedRequest extends CallerSession {
  readonly runtime: ApiRuntime;
  readonly settings: Settings;
  /** The model as the version in the path shows it. */
  readonly shownModel: Model;
  readonly request: Request;
  /** The path up to and including `/api/{version}`, and the segments after it. */
  readonly base: string;
  readonly segments: readonly string[];
  readonly query: readonly QueryParameter[];
}

/** The tenant's time zone, or else the application's. It takes a round trip. */
export async function usualTimeZone({ session, callerContext, runtime }: AuthenticatedRequest): Promise<string> {
  return (await describeOwnTenant(session, callerContext.view.tenant)).timeZone ?? runtime.timeZone;
}
