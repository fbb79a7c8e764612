import type { Values } from "../../model/graph/field.ts";
import type { ImportChange } from "./import-types.ts";

const PREVIEW_ROWS = 10;
const MOST_CHANGES = 100;
/** Old values can be far larger than the file. */
const CHANGES_LENGTH = 1024 * 1024;

/** What a dry run shows of the rows that it stored. */
export class Trial {
  readonly preview: Values[] = [];
  readonly changes: ImportChange[] = [];
  #length = 0;

  get wantsRows(): boolean {
    return this.preview.length < PREVIEW_ROWS;
  }

  addChange(change: ImportChange): void {
    if (this.changes.length === MOST_CHANGES || this.#length > CHANGES_LENGTH) return;
    this.#length += JSON.stringify(change).length;
    this.changes.push(change);
  }
}
