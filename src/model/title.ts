// The console titles entities with this module too, so it imports nothing.

/** A text that only adds to a name may be a whole letter. */
const LONGEST_ADDITION = 40;
const ID_ENDING = 6;

/** An entity's values that make up its title. */
export interface TitleParts {
  readonly kindName: string;
  /** Left out for a single kind, whose name is enough. */
  readonly id: string | undefined;
  /** The values of its naming fields, or the titles of the entities that it is named after. */
  readonly texts: readonly string[];
  /** Whether the texts are the parts of one name, such as a first and a last name. */
  readonly isOneName: boolean;
  readonly code: string;
}

/** The title without the code: "Anna Schmidt", or "Trek · FX 2". It may be blank. */
export function composeName({ texts, isOneName }: TitleParts): string {
  const given = texts.filter((text) => text.trim() !== "");
  return isOneName ? given.join(" ") : given.map((text, at) => (at === 0 ? text : shortened(text))).join(" · ");
}

/** "Lyon Bistro (C101)", or with no name "Invoice 7", or with no code either the end of the id: "Line …4t7k2m". */
export function composeTitle(parts: TitleParts): string {
  const { kindName, id, code } = parts;
  const name = composeName(parts);
  if (name) return code && code !== name ? `${name} (${code})` : name;
  const words = kindName.replace(/(?<=[a-z\d])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  const heading = words.replace(/^./, (first) => first.toUpperCase());
  return id === undefined ? heading : `${heading} ${code || `…${id.slice(-ID_ENDING)}`}`;
}

function shortened(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_ADDITION ? `${letters.slice(0, LONGEST_ADDITION - 1).join("")}…` : text;
}
