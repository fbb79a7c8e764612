import { headingOf, wordsOf } from "../model/words.ts";

// The API writes its messages for programmers, and so does Valibot. These are the ones that support staff can meet.

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/Must not be null\./g, "Can't be left empty."],
  [/ first, with "\w+": \[\]\./g, " first."],
  [/Live (\w+) still refer to the (\w+)\..*/g, "Some $1 still use this $2. Delete them, or give them another $2."],
  [/The (\w+) is (now )?at version \d+\. Read it again\./g, "Someone else has changed this $1. Look at it again."],
  [/have changed\. Read it again\./g, "were changed by someone else. Look at them again."],
  [/Must be an ISO 8601 instant.*?00Z\./g, "Must be a date with a time of day."],
  [/Must be an id of the kind (\w+):.*/g, "Choose the $1 from the list."],
  [/There is no such (\w+) in this \w+\./g, "This $1 has been deleted."],
  [/Overlaps another (\w+)\./g, "Another $1 already has some of this time."],
  [/Must not be before \w+\./g, "The end can't be before the start."],
  [/Must be an array\./g, "Must be a list."],
  [/Must not hold a NUL character.*?pair\./g, "Holds an invisible character that can't be stored. Type it again."],
  [/^Invalid (key|type): .* received (undefined|null)$/, "Is required."],
  [/^Invalid type: Expected number.*/, "Must be a number."],
  [/^Invalid integer: .*/, "Must be a whole number."],
  [/^Invalid email: .*/, "Must be an email address."],
  [/^Invalid URL: .*/, "Must be a web address."],
  [/^Invalid value: Expected >=(\S+) .*/, "Must be at least $1."],
  [/^Invalid value: Expected <=(\S+) .*/, "Must be at most $1."],
  [/^Invalid value: Expected >(\S+) .*/, "Must be more than $1."],
  [/^Invalid value: Expected <(\S+) .*/, "Must be less than $1."],
  [/^Invalid length: Expected (!0|>=1) .*/, "Can't be left empty."],
  [/^Invalid length: Expected >=(\d+) .*/, "Is too short. The shortest allowed is $1."],
  [/^Invalid length: Expected <=(\d+) .*/, "Is too long. The longest allowed is $1."],
  [/^Invalid format: .*/, "Is not written in the expected form."],
];

export const inPlainWords = (message: string): string =>
  REWORDINGS.reduce((text, [pattern, plain]) => text.replace(pattern, plain), message);

/** The parts of a path that say how a list was sent. A position after one counts only within that part. */
const LIST_PART = /\.(create|update|delete|add|remove)\.\d+/g;

/** `items.1.unitPrice` gives "Items, number 2, unit price". */
export function wordsOfPath(path: string): string {
  const [first = "", ...rest] = path.replace(LIST_PART, "").replace(/Id$/, "").split(".");
  return [
    headingOf(first),
    ...rest.map((part) => (/^\d+$/.test(part) ? `number ${Number(part) + 1}` : wordsOf(part))),
  ].join(", ");
}

/** For an error that has no field on the screen to stand beside. */
export const withPlace = ({ path, message }: { readonly path: string; readonly message: string }): string =>
  path ? `${wordsOfPath(path)}: ${message}` : message;
