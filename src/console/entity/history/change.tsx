import type { ComponentChildren, VNode } from "preact";
import { fieldOf, offers, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import { headingOf, labelOf, wordsOf } from "../../model/words.ts";
import { hrefOf } from "../../state/route.ts";
import { Instant, Value } from "../../ui/value.tsx";
import { Author } from "./author.tsx";
import type { TimelineEntry } from "./read-timeline.ts";

const VERBS = { create: "Created", update: "Updated", delete: "Deleted", restore: "Restored" };
const LINK_VERBS = { ...VERBS, create: "Added", delete: "Removed" };

interface ChangeProps {
  entry: TimelineEntry;
  /** Whether it is a descendant's, which is then named. */
  isBelow: boolean;
  children: ComponentChildren;
}

export function Change({
  entry: { kind, row, action, at, by, changes, linked },
  isBelow,
  children,
}: ChangeProps): VNode {
  const name = nameOf(kind, row);
  const shown = linked ? [] : Object.entries(changes).filter(([field]) => field !== "parentId");
  // History doesn't record positions.
  const unchanged = kind.fields.some(({ rule }) => rule === "order")
    ? "None of its own fields changed, except perhaps its position."
    : "None of its own fields changed.";
  return (
    <li>
      {linked ? (
        <p>
          <b>{LINK_VERBS[action]}</b> {labelOf(linked).toLowerCase()} <Value field={linked} value={row[linked.name]} />
        </p>
      ) : (
        <p>
          <b>{VERBS[action]}</b>
          {isBelow && ` ${wordsOf(kind.name)} `}
          {isBelow && (offers(kind, "findById") ? <a href={hrefOf(placeOf(kind, row.id))}>“{name}”</a> : `“${name}”`)}
        </p>
      )}
      <p class="byline">
        <Author actor={by} /> · <Instant value={at} />
      </p>
      {action === "update" && !linked && shown.length === 0 && <p class="faint">{unchanged}</p>}
      <ul>
        {shown.map(([key, { from, to }]) => {
          const field = fieldOf(kind, key);
          return (
            <li key={key} class="change">
              <span class="faint">{field ? labelOf(field) : headingOf(key)}</span>{" "}
              <span>
                {from !== null && (
                  <>
                    <del>
                      <Value field={field} value={from} />
                    </del>
                    {" → "}
                  </>
                )}
                <Value field={field} value={to} />
              </span>
            </li>
          );
        })}
      </ul>
      {children}
    </li>
  );
}
