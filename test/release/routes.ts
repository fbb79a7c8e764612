/** Each operation of an OpenAPI document as `"GET /path": "operationId parameter required!"`. */
export function routesOf(document): Record<string, string> {
  const resolve = (part) =>
    part.$ref
      ?.split("/")
      .slice(1)
      .reduce((holder, name) => holder[name], document) ?? part;
  // An exploded object's members are sent as parameters of their own.
  const membersOf = ({ properties = {} }) => Object.keys(properties);
  const routes = {};
  for (const [path, { parameters: shared = [], ...operations }] of Object.entries<{ parameters? }>(document.paths)) {
    for (const [method, { operationId, parameters = [] }] of Object.entries<{ operationId; parameters? }>(operations)) {
      const names = [...shared, ...parameters]
        .map(resolve)
        .filter((parameter) => parameter.in !== "path")
        .flatMap(({ name, required, schema }) => [required ? `${name}!` : name, ...membersOf(resolve(schema ?? {}))]);
      // A caller never sends the name of a path's parameter.
      routes[`${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "{}")}`] = [operationId, ...names].join(" ");
    }
  }
  return routes;
}
