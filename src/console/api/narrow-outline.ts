import type { Kind, Outline } from "./outline.ts";

/** What `/me/fields` gives, by `domain.plural`. */
export type FieldRights = Readonly<Record<string, Record<"readable" | "writable", readonly string[]> | undefined>>;

/** The API's description is the same for everyone. This is the part of it that one caller may use. */
export function narrowOutline(outline: Outline, rights: FieldRights): Outline {
  const rightsTo = (kind: Kind | undefined): FieldRights[string] => kind && rights[`${kind.domain}.${kind.plural}`];
  const mayRead = (kind: Kind | undefined, name: string): boolean => rightsTo(kind)?.readable.includes(name) ?? true;
  const kindOf = (id: string): Kind | undefined => outline.kinds.find((kind) => kind.id === id);
  const kinds = outline.kinds.map((kind): Kind => {
    const fields = kind.fields
      .filter(({ name }) => mayRead(kind, name))
      .map((field) => (rightsTo(kind)?.writable.includes(field.name) === false ? { ...field, readOnly: true } : field));
    return {
      ...kind,
      fields,
      relations: kind.relations.filter(({ type, target, link, field }) =>
        mayRead(type === "parent" || type === "reference" ? kind : kindOf(link ?? target), field),
      ),
      unique: kind.unique.filter((names) => names.every((name) => mayRead(kind, name))),
      searchable: fields.some(({ searchable }) => searchable),
    };
  });
  return { ...outline, kinds };
}
