import type { VNode } from "preact";
import { offers, placeOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { go } from "../state/route.ts";
import { Empty } from "../ui/states.tsx";

/** In place of the table, for a kind that offers no list. */
export function OpenById({ kind }: { kind: Kind }): VNode {
  const open = (event: Event): void => {
    event.preventDefault();
    go(placeOf(kind, String(new FormData(event.currentTarget as HTMLFormElement).get("id")).trim()));
  };
  if (!offers(kind, "findById")) return <Empty title="This key has no access here" />;
  return (
    <Empty title={`${headingOf(kind.plural)} are not listed`}>
      <p>You can open one by its id.</p>
      <form class="inline" onSubmit={open}>
        <input name="id" aria-label="Id" placeholder={`${kind.prefix}_…`} required />
        <button type="submit">Open</button>
      </form>
    </Empty>
  );
}
