import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { InstantInput } from "../form/instant-input.tsx";
import { useLoad } from "../state/use-load.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";
import type { FormField } from "./form-button.tsx";
import { readKeyChoices } from "./key-choices.ts";
import { ListPicker } from "./list-picker.tsx";

function RolePicker({ tie, roles }: { tie: ControlAttributes; roles: readonly string[] }): VNode {
  const [role, setRole] = useState("");
  return (
    <>
      <Select
        {...tie}
        choices={[["", "None"], ...roles.map((one): Choice => [one, one])]}
        value={role}
        onPick={setRole}
      />
      <input type="hidden" name="role" value={role} />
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

/** The form of a new key, once its choices are known. Without them, scopes and the role are typed. */
export function useKeyFields(): readonly FormField[] | undefined {
  const { value: choices } = useLoad("choices", readKeyChoices);
  if (choices === undefined) return undefined;
  const scopes: FormField = {
    name: "scopes",
    label: "Scopes",
    hint: "* is everything. write includes read, and admin includes write.",
    ...(choices && { control: (tie) => <ListPicker tie={tie} name="scopes" choices={choices.scopes} /> }),
  };
  const role: FormField = {
    name: "role",
    label: "Role",
    hint: "A key needs a role, scopes or both. With both, both must allow.",
    ...(choices && { control: (tie) => <RolePicker tie={tie} roles={choices.roles} /> }),
  };
  return [
    { name: "name", label: "Name", isRequired: true },
    scopes,
    ...(choices?.roles.length === 0 ? [] : [role]),
    { name: "group", label: "Entity group", hint: "The id of a root entity. The key then sees only that one's tree." },
    {
      name: "expiresAt",
      label: "Expires",
      hint: "Blank means never.",
      control: (tie) => <ExpiryInput tie={tie} />,
    },
  ];
}
