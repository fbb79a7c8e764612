/** Each operation of an OpenAPI document as `"GET /path": "operationId parameter required!"`. */
export function routesOf(document): Record<string, string> {
  const resolve = (part) =>
    part.$ref
      ?.split("/")
      .slice(1)
      .reduce((holder, name) => holder[name], document) ?? part;
  const routes = {};
  for (const [path, { parameters: shared = [], ...operations }] of Object.entries<{ parameters? }>(document.paths)) {
    for (const [method, { operationId, parameters = [] }] of Object.entries<{ operationId; parameters? }>(operations)) {
      const names = [...shared, ...parameters]
        .map(resolve)
        .filter((parameter) => parameter.in !== "path")
        .map(({ name, required }) => (required ? `${name}!` : name));
      // A caller never sends the name of a path's parameter.
      routes[`${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "{}")}`] = [operationId, ...names].join(" ");
    }
  }
  return routes;
}
