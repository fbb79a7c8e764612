import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { InstantInput } from "../form/instant-input.tsx";
import { RoleTicks } from "../people/role-ticks.tsx";
import { useLoad } from "../state/use-load.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { Instant } from "../ui/value.tsx";
import type { FormField } from "./form-button.tsx";
import { readKeyChoices } from "./key-choices.ts";
import { ListPicker } from "./list-picker.tsx";

export function Expiry({ at }: { at: string | null }): VNode {
  if (!at) return <span class="faint">Never</span>;
  return (
    <>
      {Date.parse(at) <= Date.now() && <span class="badge tone-4">expired</span>} <Instant value={at} />
    </>
  );
}

function ExpiryInput({ tie }: { tie: ControlAttributes }): VNode {
  const [text, setText] = useState("");
  return (
    <>
      <InstantInput tie={tie} text={text} onText={setText} />
      <input type="hidden" name="expiresAt" value={text} />
    </>
  );
}

export const EXPIRY_FIELD: FormField = {
  name: "expiresAt",
  label: "Expires",
  hint: "Blank means never.",
  control: (tie) => <ExpiryInput tie={tie} />,
};

/** The form of a new key, once its choices are known. Without them, scopes and roles are typed. */
export function useKeyFields(): readonly FormField[] | undefined {
  const { value: choices } = useLoad("choices", readKeyChoices);
  if (choices === undefined) return undefined;
  const scopes: FormField = {
    name: "scopes",
    label: "Scopes",
    hint: "* is everything. write includes read, and admin includes write.",
    ...(choices && { control: (tie) => <ListPicker tie={tie} name="scopes" choices={choices.scopes} /> }),
  };
  const roles: FormField = {
    name: "roles",
    label: "Roles",
    hint: "A key needs roles, scopes or both. With both, both must allow.",
    ...(choices && { control: (tie) => <RoleTicks tie={tie} choices={choices.roles} /> }),
  };
  return [
    { name: "name", label: "Name", isRequired: true },
    scopes,
    ...(choices?.roles.length === 0 ? [] : [roles]),
    { name: "group", label: "Entity group", hint: "The id of a root entity. The key then sees only that one's tree." },
    EXPIRY_FIELD,
  ];
}
