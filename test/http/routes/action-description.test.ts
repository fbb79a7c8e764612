import { expect, test } from "vitest";
import { documentOf } from "../../openapi/documents.ts";
import permits from "../../support/models/permits/worker.ts";

const [v1, v2] = await Promise.all(["v1", "v2"].map((version) => documentOf(permits, version)));
const actionIn = ({ paths }, name) => Object.entries(paths).find(([path]) => path.endsWith(`}/${name}`))[1].post;
const inputOf = (operation) => operation.requestBody.content["application/json"].schema;

test("an action's body is its input, under the version's names", () => {
  expect(actionIn(v1, "grant").requestBody.required).toBe(true);
  const names = [v1, v2].map((document) => {
    const { required, properties } = inputOf(actionIn(document, "grant"));
    return [required, Object.keys(properties)];
  });
  expect(names).toEqual([
    [["fee"], ["fee", "terms", "code"]],
    [["feeCents"], ["feeCents", "code"]],
  ]);
});

test("required input is not nullable, even if its field is", () => {
  expect(inputOf(actionIn(v1, "refuse")).properties.reason.type).toBe("string");
});

test("an action without input has no body, and a guard's message describes its action", () => {
  expect(actionIn(v1, "file").requestBody).toBeUndefined();
  expect(actionIn(v1, "file").description).toContain("Add a site plan.");
});

test("the outline names each action's input, and of a guard only that there is one", () => {
  const { lifecycle } = v2["x-kindred"].kinds.find(({ id }) => id === "city.permit");
  expect(lifecycle.actions.grant).toEqual({
    from: ["filed"],
    to: "granted",
    input: ["feeCents", "code"],
    requiredInput: ["feeCents"],
    guarded: true,
  });
});
