import * as fc from "fast-check";

/** Random choices that follow from the seed alone. */
export async function diceOf(seed) {
  const endless = fc.iterator(fc.noBias(fc.nat()), { minLength: Infinity, noHistory: true });
  const [numbers] = await fc.sample(endless, { seed, numRuns: 1 });
  const below = (bound) => numbers.next().value % bound;
  const chance = (odds) => below(1000) < odds * 1000;
  const between = (least, most) => least + below(most - least + 1);
  const pick = (list) => list[below(list.length || 1)];
  return {
    chance,
    between,
    pick,
    /** Usually one that passes `test`, if any does. */
    prefer: (list, test, odds = 0.9) => (chance(odds) ? pick(list.filter(test)) : undefined) ?? pick(list),
    /** One of the names in `{ name: weight }`. */
    weighted: (weights) => pick(Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name))),
    times: (least, most, make) => Array.from({ length: between(least, most) }, make),
  };
}
