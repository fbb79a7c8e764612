import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { finderValuesOf, fromFirstPage, OF_THE_FINDER } from "../list/view-query.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf, wordsOfOption } from "../model/words.ts";
import { changed, go, type Route, withQuery } from "../state/route.ts";
import { type ControlAttributes, Labelled } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";

export type Finder = Kind["finders"][number];
type FinderParameter = Finder["params"][number];

const HINTS: Partial<Record<FinderParameter["type"], string>> = {
  array: "Separate the values with commas.",
  json: "As JSON.",
};

export const isFilledIn = ({ params }: Finder, query: URLSearchParams): boolean =>
  params.every(({ name, required }) => !required || query.has(OF_THE_FINDER + name));

/** A finder's parameters. They go into the address, like filters. */
export function FinderForm({ finder, route: { path, query } }: { finder: Finder; route: Route }): VNode {
  const [texts, setTexts] = useState(finderValuesOf(query));
  useLayoutEffect(() => setTexts(finderValuesOf(query)), [JSON.stringify(finderValuesOf(query))]);
  const find = (event: Event): void => {
    event.preventDefault();
    const values = finder.params.map(({ name }) => [OF_THE_FINDER + name, texts[name]]);
    go(withQuery(path, changed(fromFirstPage(query), Object.fromEntries(values))));
  };
  return (
    <form class="finder" autocomplete="off" onSubmit={find}>
      {finder.params.map((parameter) => {
        const { name, type, required } = parameter;
        const onText = (text: string): void => setTexts({ ...texts, [name]: text });
        return (
          <Labelled key={name} label={headingOf(name)} hint={HINTS[type]} isRequired={required}>
            {(tie) => <Input tie={tie} parameter={parameter} text={texts[name] ?? ""} onText={onText} />}
          </Labelled>
        );
      })}
      <button type="submit" class="primary">
        Find
      </button>
    </form>
  );
}

interface InputProps {
  tie: ControlAttributes;
  parameter: FinderParameter;
  text: string;
  onText(text: string): void;
}

function Input({ tie, parameter: { type, schema, required }, text, onText }: InputProps): VNode {
  const options: unknown = type === "boolean" ? [true, false] : schema.enum;
  if (Array.isArray(options)) {
    const choices = options.map(
      (one): Choice => [`${one}`, one === true ? "Yes" : one === false ? "No" : wordsOfOption(`${one}`)],
    );
    return <Select {...tie} choices={required ? choices : [["", "—"], ...choices]} value={text} onPick={onText} />;
  }
  const shared = {
    ...tie,
    required,
    value: text,
    onInput: (event: Event) => onText((event.currentTarget as HTMLInputElement).value),
  };
  return schema.format === "date" ? <input {...shared} type="date" /> : <input {...shared} />;
}
