import type { Kind } from "../graph/kind.ts";
import type { Model } from "../graph/model.ts";
import { buildShownModel, type Withholding } from "../graph/shown-model.ts";
import { lazy, memoize } from "../memoize.ts";

export function buildWithholding(
  stored: Model,
  namesIn: (kind: Kind) => readonly string[],
  maskedIn: (kind: Kind) => readonly string[] = () => [],
): Withholding {
  const masked = memoize(maskedIn);
  const known = memoize(namesIn);
  const model = lazy(() =>
    stored.kinds.some((kind) => known(kind).length + masked(kind).length > 0)
      ? buildShownModel(stored, () => undefined, { keepsHidden: true, withholding })
      : stored,
  );
  const withholding: Withholding = {
    withheldFrom: ({ entity }) => known(stored.kindOf(entity)),
    maskedIn: ({ entity }) => masked(stored.kindOf(entity)),
    get model() {
      return model();
    },
  };
  return withholding;
}
