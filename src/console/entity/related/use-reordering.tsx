import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import Sortable from "sortablejs";
import type { Page, Row } from "../../model/outline.ts";
import type { Load } from "../../state/use-load.ts";
import { useWrite } from "../../state/use-write.ts";
import { WriteError } from "../../ui/dialogs/write-status.tsx";
import { Icon } from "../../ui/icon.tsx";
import { focusSoon } from "../focus.ts";
import { moveMember, type OrderedList } from "./move-member.ts";

interface ReorderingOptions {
  /** None if the list has no order, or can't be reordered at the moment. */
  readonly list: OrderedList | undefined;
  readonly load: Load<Page>;
  /** How many members come before the page on screen. */
  readonly offset: number;
  /** Holds the list, and a handle in each of its members. */
  readonly section: RefObject<HTMLElement | null>;
}

interface Reordering {
  /** The page's members, with a move that is under way already made. */
  readonly rows: readonly Row[];
  controlsOf(member: Row): VNode | undefined;
  readonly problem: VNode;
}

/** Moves the members of an ordered list, by dragging or with two buttons. Each move is saved at once. */
export function useReordering({ list, load, offset, section }: ReorderingOptions): Reordering {
  const write = useWrite();
  const [moved, setMoved] = useState<{ readonly of: Page | undefined; readonly rows: readonly Row[] }>();
  const rows = (moved && (moved.of === load.value || write.isBusy) ? moved.rows : load.value?.data) ?? [];
  const total = load.value?.total ?? 0;

  const move = async (from: number, to: number): Promise<void> => {
    const member = rows[from];
    if (!list || !member || from === to || write.isBusy) return;
    if (rows[to]) setMoved({ of: load.value, rows: rows.toSpliced(from, 1).toSpliced(to, 0, member) });
    if (!(await write.run(moveMember(list, member, rows[to] ?? to - from, load.reload)))) setMoved(undefined);
  };
  const latestMove = useRef(move);
  latestMove.current = move;

  const isSortable = list !== undefined && rows.length > 1;
  useLayoutEffect(() => {
    const members = isSortable && section.current?.querySelector(".handle")?.closest<HTMLElement>("tbody, ul");
    if (!members) return undefined;
    const sortable = Sortable.create(members, {
      handle: ".handle",
      onEnd: ({ item, oldIndex = 0, newIndex = 0 }) => {
        // Preact must find the elements where it left them.
        item.remove();
        members.insertBefore(item, members.children[oldIndex] ?? null);
        void latestMove.current(oldIndex, newIndex);
      },
    });
    return () => sortable.destroy();
  }, [isSortable, load.value]);

  const controlsOf = (member: Row): VNode | undefined => {
    const at = rows.indexOf(member);
    if (!list || at < 0 || total < 2) return undefined;
    const buttonTo = (way: "up" | "down", to: number): VNode => {
      const isAtEnd = offset + to < 0 || offset + to >= total;
      const step = async (): Promise<void> => {
        const find = (selector: string): Element | null | undefined => section.current?.querySelector(selector);
        focusSoon(() => find(rows[to] ? `[data-moves="${member.id} ${way}"]` : "h2"));
        await move(at, to);
      };
      return (
        <button
          type="button"
          data-moves={`${member.id} ${way}`}
          aria-label={`Move ${list.nameOf(member)} ${way}`}
          aria-disabled={isAtEnd || write.isBusy}
          onClick={isAtEnd || write.isBusy ? undefined : step}
        >
          <Icon name={way} />
        </button>
      );
    };
    return (
      <>
        <span class="handle" title="Drag to move">
          <Icon name="menu" />
        </span>
        {buttonTo("up", at - 1)}
        {buttonTo("down", at + 1)}
      </>
    );
  };
  return { rows, controlsOf, problem: <WriteError failure={write.failure} /> };
}
