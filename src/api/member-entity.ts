import type { People } from "../http/people.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import type { AnyEntity, Shape } from "../model/declare/declaration.ts";
import type { Kind } from "../model/graph/kind.ts";
import type { Model } from "../model/graph/model.ts";

/** Any result of `members()`. It brings the code that serves people. */
export interface MemberEntity extends AnyEntity {
  readonly "~shape": Shape & { holdsMembers: true };
  "~serve"(runtime: ApiRuntime, kind: Kind, signUp: boolean): People;
}

/** Throws unless the options agree with the domains on which entity holds the members. */
export function memberKindOf(model: Model, members: MemberEntity | undefined, signUp: boolean): Kind | undefined {
  const stray = model.kinds.find((kind) => kind.holdsMembers && kind.entity !== members);
  if (stray)
    throw new Error(`createApi(): "${stray.name}" is declared with members(). Give it, and no other, as \`members\`.`);
  const kind = model.kinds.find(({ holdsMembers }) => holdsMembers);
  if (members && !kind)
    throw new Error("createApi(): `members` must be what members() gives, and be listed in a domain.");
  if (signUp && !kind)
    throw new Error("createApi(): `signUp` needs `members`, since whoever signs up becomes a member.");
  return kind;
}
