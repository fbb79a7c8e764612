import type { VNode } from "preact";
import type { LeftBehind } from "../../client/caller.ts";
import { FormButton, type FormField, type FormValues } from "../admin/form-button.tsx";
import { openLastingDialog } from "../admin/lasting-dialog.ts";
import { CascadeTick, MemberRemovedDialog } from "../admin/left-behind.tsx";
import { wordsIn } from "../admin/list-picker.tsx";
import type { Secret } from "../admin/new-secret.tsx";
import type { Call } from "../api/call.ts";
import { failureOf } from "../api/http.ts";
import { bodyOf } from "../form/typed-texts.ts";
import { apiPath, offers, placeOf } from "../model/model.ts";
import type { Kind, Row } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";
import { enterLobby, offer, signInState } from "../state/session.ts";
import type { Outcome } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { formFieldOf, requiredFields } from "./member-fields.tsx";
import { RoleTicks } from "./role-ticks.tsx";

/** A role may be shown only some of these. */
export interface Member extends Row {
  readonly email?: string;
  readonly name?: string | null;
  readonly roles?: readonly string[];
  readonly state?: "invited" | "active";
}

interface Props {
  kind: Kind;
  onWritten(): void;
}

export const nameOfMember = ({ name, email, id }: Member): string => name || email || id;

export const isSelf = ({ id }: Member): boolean => id === signInState.value.session?.me?.actor;

const rolesField = (initial?: readonly string[]): FormField => ({
  name: "roles",
  label: "Roles",
  hint: "A member may do what any of their roles allows.",
  control: (tie) => <RoleTicks tie={tie} choices={signInState.value.session?.me?.grantable ?? []} initial={initial} />,
});

/** The answer to a repeat lacks the secret if the JWT was renewed in between. */
async function invite(call: Call, place: string, onWritten: () => void, body?: string): Promise<Secret | Outcome> {
  const { invitation } = await call<{ invitation?: string }>(apiPath(place), { method: "POST", body });
  onWritten();
  return invitation ? { invitation } : { text: "The invitation is mailed. To copy a link yourself, press Send again." };
}

export function InviteButton({ kind, onWritten }: Props): VNode {
  const further = requiredFields(kind);
  const bodyFor = (values: FormValues): string => {
    const usual = JSON.stringify({ email: values.email?.trim(), roles: wordsIn(values.roles) });
    return further.length > 0 ? `${usual.slice(0, -1)},${bodyOf(further, values).slice(1)}` : usual;
  };
  return (
    <FormButton
      label="Invite a member"
      action="Invite"
      style="primary"
      fields={[{ name: "email", label: "Email", isRequired: true }, ...further.map(formFieldOf), rolesField()]}
      onSubmit={(values, call) => invite(call, kind.path, onWritten, bodyFor(values))}
    />
  );
}

export function MemberButtons({ kind, member, onWritten }: Props & { member: Member }): VNode {
  const { credential = {}, manages } = signInState.value.session ?? {};
  const [place, name, isInvited] = [placeOf(kind, member.id), nameOfMember(member), member.state === "invited"];
  const setRoles = async (call: Call, roles: string | undefined, version: number): Promise<Row> => {
    const body = JSON.stringify({ roles: wordsIn(roles) });
    const saved = await call<Row>(apiPath(place), { method: "PATCH", body, version }).finally(onWritten);
    // What the console offers depends on one's own roles.
    if (isSelf(member)) offer(credential);
    return saved;
  };
  const changeRoles = async ({ roles }: FormValues, call: Call, initial: FormValues): Promise<Outcome> => {
    const { version } = await setRoles(call, roles, Number(initial.version));
    const undo = (again: Call): Promise<Outcome> =>
      setRoles(again, initial.roles, version).then(() => ({ text: "Undone." }));
    return { text: `Changed the roles of “${name}”.`, undo };
  };
  // A member that other entities refer to can't be deleted, and must lose their access all the same.
  const retire = async (call: Call): Promise<Outcome> => {
    await setRoles(call, "", member.version);
    if (isInvited) await call(apiPath(`${place}/invitation`), { method: "DELETE" });
    return {
      text: `“${name}” has no access any more, and stays listed because other entities refer to them. Any keys and webhooks that they made still work.`,
    };
  };
  const remove = async (call: Call, { cascade }: FormValues): Promise<Outcome | undefined> => {
    try {
      const path = apiPath(withQuery(place, cascade ? { cascade } : {}));
      const made = await call<LeftBehind | undefined>(path, { method: "DELETE", version: member.version });
      if (made) openLastingDialog((close) => <MemberRemovedDialog name={name} made={made} onClose={close} />);
    } catch (error) {
      if (failureOf(error).code === "still_referenced") return retire(call);
      onWritten();
      throw error;
    }
    if (isSelf(member)) return void enterLobby(credential, `You have left “${credential.tenant?.name}”.`);
    onWritten();
    return { text: isInvited ? `Withdrew the invitation of “${name}”.` : `Removed “${name}”.` };
  };
  return (
    <div class="buttons member-buttons">
      {isInvited && offers(kind, "create") && (
        <FormButton
          label="Send again"
          action="Send"
          about={`${name} gets a new link, and the earlier one stops working.`}
          fields={[]}
          onSubmit={(_values, call) => invite(call, `${place}/invitation`, onWritten)}
        />
      )}
      {member.roles && offers(kind, "update") && (
        <FormButton
          label="Change roles"
          action="Save"
          about={
            isSelf(member)
              ? "These are your own roles. You may be unable to take back one that you give up."
              : `The change holds from the next request of ${name}.`
          }
          fields={[rolesField(member.roles)]}
          values={{ roles: member.roles.join(" "), version: `${member.version}` }}
          onSubmit={changeRoles}
        />
      )}
      {offers(kind, "delete") && (
        <ConfirmButton
          action={isInvited ? "Withdraw" : "Remove"}
          subject={name}
          controls={!isInvited && manages?.keys && <CascadeTick maker="they" />}
          onConfirm={remove}
        >
          {isInvited
            ? "The invitation's link stops working."
            : `${isSelf(member) ? "You lose your" : "They lose their"} access at once, and the links that ${isSelf(member) ? "you" : "they"} shared stop working.`}
        </ConfirmButton>
      )}
    </div>
  );
}
