import { createApi } from "kindred-api";
import * as v from "valibot";
import * as schema from "./schema.ts";

const { club, enrolment, exercise, lesson, log, person, ...others } = schema;
const unlessBoss = (rule) => (caller) => (caller.scopes.includes("*") ? {} : rule(caller));

const campus = () =>
  createApi({
    domains: {
      people: [person, others.follow],
      campus: Object.values(schema).filter((one) => one !== person && one !== others.follow),
    },
  })
    .extend(person, { access: unlessBoss(() => ({ isPrivate: null })) })
    .extend(club, {
      access: unlessBoss(({ actor }) => ({ or: [{ members: { nickname: actor } }, { createdBy: actor }] })),
    })
    .extend(lesson, {
      access: unlessBoss(() => ({ owner: null })),
    })
    .version("v2", person, { rename: { name: "fullName" } })
    .version("v2", lesson, {
      rename: { place: "position" },
      omit: ["title"],
      map: {
        plan: { schema: v.object({ steps: v.any() }), show: (steps) => ({ steps }), store: ({ steps }) => steps },
      },
    });

const EVENTS = ["Create", "Update", "Delete"].flatMap((event) => [`before${event}`, `after${event}`]);
const logging = (name) => ({
  hooks: Object.fromEntries(
    EVENTS.map((hook) => [
      hook,
      async (values, { store, cascade }) => {
        await store
          .repo(log)
          .create({ text: [hook, name, values.place, cascade && "cascade"].filter(Boolean).join(" ") });
      },
    ]),
  ),
});

const api = campus();
api.use("/api/*", (_c, next) => next());

/** The same, with hooks that note each call. */
api.route(
  "/hooked",
  campus()
    .extend(lesson, logging("lesson"))
    .extend(exercise, logging("exercise"))
    .extend(enrolment, logging("enrolment")),
);
/** Before a course changes, the newest course loses its lessons. */
api.route(
  "/clearing",
  campus().extend(others.course, {
    hooks: {
      beforeUpdate: async (_changes, { current, store }) => {
        const courses = store.repo(others.course);
        const [last] = (await courses.findMany({ sort: "-id", limit: 1 })).data;
        if (last.id !== current.id) await courses.update(last.id, { lessons: [] }, { prune: ["lessons"] });
      },
    },
  }),
);
api.route(
  "/overridden",
  campus().extendAll({
    methods: (base) => ({ findMany: (options) => base.findMany(options) }),
    allowBypass: { findMany: "all" },
  }),
);

export default api;
