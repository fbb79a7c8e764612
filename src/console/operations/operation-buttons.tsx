import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Operation } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { CommandDialog } from "./command-dialog.tsx";
import type { Target } from "./operation-dialog.ts";
import { QueryDialog } from "./query-dialog.tsx";

interface OperationButtonsProps {
  operations: readonly Operation[];
  target: Target;
  /** The page has a form with unsaved text, which a command would not see. */
  isDirty?: boolean;
}

/** A button for each of the application's commands and queries, which opens its form. */
export function OperationButtons({ operations, target, isDirty }: OperationButtonsProps): VNode {
  // A command is bound to the version that was shown when its form opened, whatever has come in live since.
  const [opened, setOpened] = useState<{ readonly operation: Operation; readonly target: Target }>();
  const OperationDialog = opened?.operation.writes ? CommandDialog : QueryDialog;
  return (
    <>
      {operations.map((operation) => {
        const isHeld = isDirty && operation.writes;
        return (
          <button
            key={operation.name}
            type="button"
            disabled={isHeld}
            title={isHeld ? "Save or discard your changes first." : operation.description}
            onClick={() => setOpened({ operation, target })}
          >
            {headingOf(operation.name)}
          </button>
        );
      })}
      {opened && <OperationDialog {...opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
