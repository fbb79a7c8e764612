import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import { newIdempotencyKey } from "../api/http.ts";
import { apiPath, nameOf, ownFields, placeOf } from "../api/model.ts";
import type { Kind, Row } from "../api/outline.ts";
import { findAncestors } from "../api/related.ts";
import { wordsOf } from "../api/words.ts";
import { EntityForm } from "../form/entity-form.tsx";
import { bodyOf, type Texts } from "../form/typed-texts.ts";
import { go, hrefOf, isStillHere, useLeaveGuard } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { useTask } from "../state/use-task.ts";
import { Heading } from "../ui/heading.tsx";
import { announce } from "../ui/toast.tsx";
import { crumbsOf } from "./breadcrumbs.ts";

/** Only what is typed is sent, so every other field gets its default from the API. */
export function CreatePage({ kind, query }: { kind: Kind; query: URLSearchParams }): VNode {
  const parentId = query.get("parentId") ?? undefined;
  const [texts, setTexts] = useState<Texts>({});
  const [idempotencyKey] = useState(newIdempotencyKey);
  const task = useTask();
  const release = useLeaveGuard(Object.values(texts).some(Boolean));
  const crumbs = crumbsOf(kind, useLoad("ancestors", () => findAncestors(kind, parentId)).value);
  const fields = ownFields(kind)
    .map((field) => (field.name === "parentId" ? { ...field, readOnly: false, required: true } : field))
    .filter(({ name, readOnly }) => !readOnly && name !== kind.lifecycle?.field);

  const create = async (): Promise<void> => {
    const given = { ...(parentId && { parentId }), ...texts };
    const sent = fields.filter(({ name, nullable }) => nullable || given[name as keyof typeof given] !== "");
    const isHere = isStillHere();
    const row = await call<Row>(apiPath(kind.path), { method: "POST", body: bodyOf(sent, given), idempotencyKey });
    if (isHere()) {
      release();
      go(placeOf(kind, row.id), "replaceState");
    }
    announce(`Created “${nameOf(kind, row)}”.`);
  };
  return (
    <div class="narrow">
      <Heading title={`New ${wordsOf(kind.name)}`} crumbs={crumbs} />
      <EntityForm
        fields={fields}
        values={{ ...Object.fromEntries(fields.map((field) => [field.name, field.default])), parentId }}
        texts={texts}
        isEditable={({ name }) => name !== "parentId" || !parentId}
        failure={task.failure}
        onText={({ name }, text) => setTexts((before) => ({ ...before, [name]: text }))}
        onSubmit={() => task.run(create)}
      >
        <button type="submit" class="primary" aria-disabled={task.isBusy}>
          Create {wordsOf(kind.name)}
        </button>
        <a class="button quiet" href={hrefOf(crumbs.at(parentId ? -2 : -1)?.place ?? kind.path)}>
          Cancel
        </a>
      </EntityForm>
    </div>
  );
}
