import type { People } from "../http/people.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { isRequired } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { Invitations } from "./invitations.ts";
import { memberHooks } from "./member-hooks.ts";
import { invitationRoutes, LEAVE_ROUTE } from "./member-routes.ts";
import { Memberships } from "./memberships.ts";
import { personRoutes } from "./person-routes.ts";
import { servePerson } from "./serve-person.ts";

/** Adds the routes and the rules of people to an API. */
export function serveMembers(runtime: ApiRuntime, kind: Kind, signUp: boolean): People {
  const memberships = new Memberships(kind);
  const { createTenant, ...others } = personRoutes(kind, signUp);
  if (signUp) requireDefaults(kind);
  runtime.extensions.add(kind.entity, { hooks: memberHooks(runtime) });
  runtime.routes.add([
    ...(signUp ? [createTenant] : []),
    ...Object.values(others),
    LEAVE_ROUTE,
    ...invitationRoutes(kind),
  ]);
  return {
    kind,
    credentialOf: (vouched, lookUp) => memberships.credentialOf(vouched, lookUp),
    servePerson: (c, path, base) => servePerson(runtime, c, path, base),
    inviterFor: (invocation, databases, credential) =>
      new Invitations(runtime, kind, invocation, databases, credential),
  };
}

function requireDefaults({ name, fields }: Kind): void {
  const required = [...fields.values()].find((field) => isRequired(field) && !["email", "roles"].includes(field.name));
  if (required)
    throw new Error(
      `createApi(): sign-up creates a ${name}, so "${required.name}" needs a default, or must be nullable.`,
    );
}
