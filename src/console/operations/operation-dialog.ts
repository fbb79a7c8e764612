import type { Operation } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";

/** The entity, collection or domain that an operation is called on. */
export interface Target {
  /** Its path below the API's version. The operation's name follows it. */
  readonly place: string;
  /** Only an entity has these. */
  readonly name?: string;
  readonly version?: number;
}

export interface OperationDialogProps {
  operation: Operation;
  target: Target;
  onClose(): void;
}

export const titleOf = ({ operation, target }: OperationDialogProps): string =>
  target.name === undefined ? headingOf(operation.name) : `${headingOf(operation.name)} “${target.name}”`;
