import { instantsAt } from "../../../model/local-time.ts";
import { quote } from "../../../model/problem.ts";
import type { InvalidValue } from "../../../model/values/value-type.ts";
import { UnsettledValue } from "../ambiguous-values.ts";

/** The runtime knows a zone's abbreviation only in the locales where it is in common use. */
const LOCALES = "en-US en-GB en-AU en-CA en-IN en-ZA en-SG en-HK en-IE de ja pt-BR id".split(" ");

/** The zones that are offered for an abbreviation that the import's own zone doesn't use. */
const COMMON_ZONES = [
  ...["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "Europe/London"],
  ...["Europe/Berlin", "Europe/Athens", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney"],
];

/**
 * Reads the times that end in an abbreviation such as `EDT`. One abbreviation may stand for several zones, as `IST` does
 * for India, Ireland and Israel. So it is read only if the import's zone uses it at that time.
 */
export class ZoneNames {
  readonly #formats = new Map<string, Intl.DateTimeFormat>();
  /** Each zone, abbreviation and offset that were found to belong together. */
  readonly #known = new Set<string>();

  instantsAt(local: string, name: string, zone: string): string[] | InvalidValue {
    const instants = this.#named(local, name, zone);
    if (instants.length > 0) return instants;
    const choices = COMMON_ZONES.flatMap((timeZone) =>
      this.#named(local, name, timeZone).map((reading) => ({ parameters: { timeZone }, reading })),
    );
    const example = choices[0] ? `, as in timeZone=${choices[0].parameters.timeZone}` : " with timeZone";
    return new UnsettledValue(
      `${quote(name)} is not known as a name of the time in ${zone} at ${local}. Write an offset such as +02:00 in its place, or give the file's zone${example}.`,
      choices,
    );
  }

  #named(local: string, name: string, zone: string): string[] {
    return instantsAt(local, zone).filter((instant) => {
      const time = Date.parse(instant);
      const key = `${zone} ${name} ${Date.parse(`${local}Z`) - time}`;
      if (!this.#known.has(key) && LOCALES.some((locale) => this.#nameAt(time, zone, locale) === name.toUpperCase()))
        this.#known.add(key);
      return this.#known.has(key);
    });
  }

  #nameAt(time: number, timeZone: string, locale: string): string | undefined {
    const key = `${timeZone} ${locale}`;
    const format = this.#formats.get(key) ?? new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: "short" });
    this.#formats.set(key, format);
    return format.formatToParts(time).find(({ type }) => type === "timeZoneName")?.value;
  }
}
