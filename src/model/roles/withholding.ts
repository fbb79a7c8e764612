import type { Kind } from "../graph/kind.ts";
import type { Model } from "../graph/model.ts";
import { buildShownModel } from "../graph/shown-model.ts";
import { lazy, memoize } from "../memoize.ts";

/** The fields that one caller may not see. Unlike hidden ones, they are also kept from the code that acts for it. */
export interface Withholding {
  /** Takes a stored kind or a shown one, and gives stored names. */
  withheldFrom(kind: Kind): readonly string[];
  /** The stored model without those fields. It is the stored model itself if there are none. */
  readonly model: Model;
}

export function buildWithholding(stored: Model, namesIn: (kind: Kind) => readonly string[]): Withholding {
  const known = memoize(namesIn);
  const model = lazy(() =>
    stored.kinds.some((kind) => known(kind).length > 0)
      ? buildShownModel(stored, () => undefined, { keepsHidden: true, withholding })
      : stored,
  );
  const withholding: Withholding = {
    withheldFrom: ({ entity }) => known(stored.kindOf(entity)),
    get model() {
      return model();
    },
  };
  return withholding;
}
