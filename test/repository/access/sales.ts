/** An order with its customer, and an item with its product and package. Gives their ids. */
export async function createSale(tenant, name) {
  const customer = await tenant.create("/sales/customers", { code: name, name, country: name });
  const product = await tenant.create("/sales/products", { sku: name, name, price: "1" });
  const items = [{ name, productId: product.id, packages: [{ label: name }] }];
  const order = await tenant.create("/sales/orders", { name, customerId: customer.id, items });
  const [item] = order.items;
  return { customer: customer.id, product: product.id, order: order.id, item: item.id, package: item.packages[0].id };
}

/** Fills in each `{kind}` of a path or a body. */
export function withIds(template, ids) {
  return template && JSON.parse(JSON.stringify(template).replace(/\{(\w+)\}/g, (_match, kind) => ids[kind]));
}

/** Sends a request that is written as `METHOD /path`. */
export function ask(client, ids, request, body) {
  const [method, path] = withIds(request, ids).split(/ (.*)/);
  return client.send(method, path, withIds(body, ids));
}
