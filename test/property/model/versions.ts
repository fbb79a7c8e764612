import { isConfined, readsAllOf } from "./access.ts";
import { fieldsOf } from "./kinds.ts";

const OMITTED = { omitted: true };

/** How each version differs from the stored shape. `accepts` is the schema of a mapped field. */
export const VERSIONS = {
  v1: {},
  v2: {
    project: {
      name: { shownAs: "title" },
      code: { shownAs: "key" },
      budget: { shownAs: "funds" },
      hours: { shownAs: "effort" },
      settings: {
        map: {
          show: (values) => ({ values }),
          store: ({ values }) => values,
          accepts: ({ values }) => Boolean(values),
        },
      },
      notes: OMITTED,
    },
    task: {
      ticket: { shownAs: "number" },
      hours: {
        shownAs: "minutes",
        map: {
          show: (hours) => hours * 60,
          store: (minutes) => minutes / 60,
          accepts: (minutes) => minutes % 60 === 0,
        },
      },
      memo: OMITTED,
    },
  },
};

const VIEWS = new Map();

/** The fields that a call knows: each with its stored `name` and the one that it is `shownAs`. */
export function viewOf(call, kind) {
  const key = [call.version, call.caller, call.isOwnCode, kind].join();
  return VIEWS.get(key) ?? VIEWS.set(key, findView(call, kind)).get(key);
}

function findView(call, kind) {
  const { version, caller, isOwnCode } = call;
  return fieldsOf(kind)
    .map(([name, field]) => ({ ...field, name, shownAs: name, ...VERSIONS[version][kind]?.[name] }))
    .filter(({ needs }) => !needs || !caller || readsAllOf(call, needs))
    .filter(({ isAcross }) => !isAcross || !isConfined(caller))
    .filter(({ hidden, omitted }) => isOwnCode || !(hidden || omitted));
}

export const fieldShownAs = (call, kind, name) => viewOf(call, kind).find(({ shownAs }) => shownAs === name);
export const shownName = (call, kind, stored) => viewOf(call, kind).find(({ name }) => name === stored)?.shownAs;

export const shownValue = ({ map }, value) => (map && value !== null ? map.show(value) : value);
export const storedValue = ({ map }, value) => (map && value !== null ? map.store(value) : value);
