import type { DocumentPart, DocumentParts } from "./schemas/json-schema.ts";

/** A document's components, by their section and their name. */
export type Components = Readonly<Record<string, DocumentParts>>;

type Section = "parameters" | "requestBodies" | "responses";
type Replace = (section: Section, name: string, part: DocumentPart) => DocumentPart;

/** Moves each parameter, body and response that several operations have to a component, if that is shorter. */
export function shareRepeats(operations: readonly DocumentPart[], given: Components): [DocumentPart[], Components] {
  const counts = new Map<string, number>();
  const count: Replace = (_section, _name, part) => {
    const text = JSON.stringify(part);
    counts.set(text, (counts.get(text) ?? 0) + 1);
    return part;
  };
  for (const operation of operations) mapParts(operation, count);

  const shared: Record<Section, Record<string, DocumentPart>> = {
    parameters: { ...given.parameters },
    requestBodies: { ...given.requestBodies },
    responses: { ...given.responses },
  };
  const references = new Map<string, DocumentPart>();
  const share: Replace = (section, wanted, part) => {
    const text = JSON.stringify(part);
    if (references.has(text) || part.$ref || counts.get(text) === 1) return references.get(text) ?? part;
    const name = freeName(shared[section], /"#\/components\/schemas\/([^"]+)"/.exec(text)?.[1] ?? wanted);
    const reference = { $ref: `#/components/${section}/${name}` };
    if (JSON.stringify(reference).length >= text.length) return part;
    shared[section][name] = part;
    references.set(text, reference);
    return reference;
  };
  return [operations.map((operation) => mapParts(operation, share)), { ...given, ...shared }];
}

function mapParts(operation: DocumentPart, replace: Replace): DocumentPart {
  const { operationId, parameters, requestBody, responses } = operation;
  const verb = String(operationId).split(".").at(-1);
  const byStatus = Object.entries(responses as DocumentParts);
  return {
    ...operation,
    parameters: (parameters as DocumentPart[] | undefined)?.map((one) => replace("parameters", String(one.name), one)),
    requestBody: requestBody && replace("requestBodies", `${verb}`, requestBody as DocumentPart),
    responses: Object.fromEntries(
      byStatus.map(([status, one]) => [status, replace("responses", `${verb}.${status}`, one)]),
    ),
  };
}

function freeName(taken: DocumentParts, wanted: string): string {
  const stem = wanted.replaceAll(/[^\w.-]/g, "_");
  let name = stem;
  for (let n = 2; Object.hasOwn(taken, name); n++) name = `${stem}.${n}`;
  return name;
}

/** The components that the paths refer to, directly or through other components. */
export function usedComponents(paths: DocumentPart, components: Components): Components {
  const used = new Set<string>();
  const visit = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    const { $ref } = part as DocumentPart;
    if (typeof $ref === "string" && !used.has($ref)) {
      const [, , section = "", name = ""] = $ref.split("/");
      used.add($ref);
      // It is visited later, so that a long chain of references needs no deep stack.
      pending.push(components[section]?.[name]);
    }
    for (const member of Object.values(part)) visit(member);
  };
  const pending: unknown[] = [paths];
  while (pending.length > 0) visit(pending.pop());
  const sections = Object.entries(components).map(([section, parts]) => [
    section,
    Object.fromEntries(Object.entries(parts).filter(([name]) => used.has(`#/components/${section}/${name}`))),
  ]);
  return Object.fromEntries(sections);
}

/** Takes each description that several operations have off them, and gives those as a Markdown list. */
export function gatherDescriptions(operations: readonly DocumentPart[]): [DocumentPart[], string] {
  const lineOf = ({ operationId, description }: DocumentPart): string | undefined =>
    description ? `- \`${String(operationId).split(".").at(-1)}\`: ${description}` : undefined;
  const repeated = [...Map.groupBy(operations, lineOf)].flatMap(([line, all]) => (line && all.length > 1 ? line : []));
  const gathered = new Set<string | undefined>(repeated);
  const rest = operations.map((one) => (gathered.has(lineOf(one)) ? { ...one, description: undefined } : one));
  return [rest, repeated.join("\n")];
}
