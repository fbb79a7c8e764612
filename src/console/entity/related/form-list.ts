import type { Failure } from "../../api/http.ts";
import type { Kind, Row } from "../../model/outline.ts";
import type { Draft, SetDraft } from "../editing/draft.ts";

/** What each list in an entity's form is given. */
export interface FormListProps {
  kind: Kind;
  /** None while it is being created. */
  row?: Row;
  draft: Draft;
  setDraft: SetDraft;
  failure: Failure | undefined;
  /** Whether the caller can save the entity, and so its lists with it. */
  isSavable: boolean;
  /** Whether its descendants are kept from changing. */
  isFrozen: boolean;
  /** Whether deleting it was refused because others still refer to it. */
  isInUse?: boolean;
}
