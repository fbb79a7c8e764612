import { describeOwnTenant } from "../../auth/tenants.ts";
import type { Databases } from "../../db/driver/databases.ts";
import type { Model } from "../../model/graph/model.ts";
import type { Key } from "../../model/storage/id.ts";
import type { CallerSession } from "../caller-session.ts";
import type { CoreRuntime } from "../core-runtime.ts";
import type { Invocation } from "../invocation.ts";

/** What every direct handler is given. */
export interface IncomingRequest extends Invocation {
  readonly runtime: CoreRuntime;
  readonly databases: Databases;
  readonly request: Request;
}

export interface AuthenticatedRequest extends IncomingRequest, CallerSession {
  /** The model as the version in the path shows it. */
  readonly shownModel: Model;
}

export interface OperatorRequest extends IncomingRequest {
  /** The tenant in the path. */
  readonly tenant: Key;
}

/** The tenant's time zone, or else the application's. It takes a round trip. */
export async function usualTimeZone({ session, callerContext, runtime }: AuthenticatedRequest): Promise<string> {
  return (await describeOwnTenant(session, callerContext.view.tenant)).timeZone ?? runtime.timeZone;
}
