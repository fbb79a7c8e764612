import type { Authenticator } from "../auth/authenticate.ts";
import type { Kind } from "../model/graph/kind.ts";
import type { Versions } from "../model/graph/versions.ts";
import type { Roles } from "../model/roles/roles.ts";
import type { ApiDefinition } from "../repository/context.ts";
import type { Workbooks } from "../transfer/workbooks.ts";
import type { EntrySteps } from "./entry-steps.ts";
import type { Mailer } from "./mail.ts";
import type { AuthFailureLimiter, PublicLimiter } from "./middleware/rate-limits.ts";
import type { People } from "./people.ts";
import type { Connect } from "./settings.ts";

/** The options of `createApi`, and what the isolate remembers between requests. It is all that a handler may use. */
export interface CoreRuntime extends ApiDefinition, Mailer {
  readonly versions: Versions;
  readonly roles: Roles;
  /** Whether a tenant's owner may manage its keys. */
  readonly ownersManageKeys: boolean;
  /** For the tenants that have none. */
  readonly timeZone: string;
  readonly workbooks: Workbooks | undefined;
  readonly statementTimeoutMs: number;
  readonly connect: Connect;
  readonly authenticator: Authenticator;
  readonly failureLimiter: AuthFailureLimiter;
  readonly publicLimiter: PublicLimiter;
  /** The kinds that can be shared, with the role that a share has. */
  readonly shares: ReadonlyMap<Kind, string>;
  /** Set if the application has members. */
  readonly people?: People | undefined;
  readonly entries: EntrySteps[];
}
