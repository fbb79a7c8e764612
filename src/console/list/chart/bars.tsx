import type { ComponentChildren, VNode } from "preact";

export interface Bar {
  /** The group's value. */
  readonly key: unknown;
  /** A string, as a sum may have more digits than a number holds. */
  readonly amount: string;
}

const MONTH = new Intl.DateTimeFormat(undefined, { month: "short", year: "numeric", timeZone: "UTC" });

export const monthOf = (first: unknown): string => (first === null ? "No date" : MONTH.format(new Date(`${first}`)));

/** The bar for entities with no date stays last. */
export function oldestFirst(latestFirst: readonly Bar[]): Bar[] {
  return [...latestFirst.filter(({ key }) => key !== null).reverse(), ...latestFirst.filter(({ key }) => key === null)];
}

/** More would not fit side by side, and the latest would be out of view. */
const MOST_UPRIGHT = 12;

interface BarsProps {
  bars: readonly Bar[];
  labelOf(key: unknown): ComponentChildren;
  isUpright?: boolean;
}

/** A list of labels and amounts, which the style sheet draws. Bars start at zero, and go either way from it. */
export function Bars({ bars, labelOf, isUpright }: BarsProps): VNode {
  const amounts = bars.map(({ amount }) => Number(amount));
  const low = Math.min(0, ...amounts);
  const span = Math.max(0, ...amounts) - low || 1;
  const share = (length: number): string => `${(100 * length) / span}%`;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the focus.
    <section class="scroller" aria-label="Chart" tabIndex={0}>
      <ol class={isUpright && bars.length <= MOST_UPRIGHT ? "bars upright" : "bars"}>
        {bars.map(({ key, amount }) => (
          <li key={String(JSON.stringify(key))}>
            <span class="group">{labelOf(key)}</span>
            <span class="track">
              <i style={{ "--from": share(Math.min(0, +amount) - low), "--length": share(Math.abs(+amount)) }} />
            </span>
            <span class="amount">{grouped(amount)}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}

function grouped(amount: string): string {
  const places = Math.min(20, amount.split(".")[1]?.length ?? 0);
  return new Intl.NumberFormat(undefined, { minimumFractionDigits: places }).format(amount as `${number}`);
}
