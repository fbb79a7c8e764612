import type { Recorder } from "../../pin/recorder.ts";

const at = (path) => `/api/v1/sales${path}`;

export async function store({ send, spend, newTenant }: Recorder) {
  await newTenant("acme");
  const customer = await spend("rows", "a create", "POST", at("/customers"), {
    code: "A",
    name: "Café Köln",
    country: "Germany",
  });
  const product = await send("POST", at("/products"), { sku: "T1", name: "Chai", price: "2.30", stock: 9 });
  const tag = await send("POST", at("/tags"), { name: "Tea" });
  await spend("rows", "a link", "PATCH", at(`/products/${product.id}`), { tags: [tag.id] });
  const items = [
    {
      name: "Chai",
      productId: product.id,
      quantity: 2,
      unitPrice: "2.30",
      packages: [{ label: "Box", weightGrams: 250 }],
    },
    { name: "Miso", quantity: 3, unitPrice: "10.00", discount: "0.25" },
    { name: "Struck out", unitPrice: "99.00" },
  ];
  const order = (number, name) => ({
    number,
    name,
    customerId: customer.id,
    orderedOn: "2026-03-04",
    freight: number,
    items,
  });
  const open = await spend("rows", "a create of a tree", "POST", at("/orders"), order(1, "Open"));
  const shipped = await send("POST", at("/orders"), { ...order(2, "Shipped"), items: items.slice(0, 1) });
  const binned = await send("POST", at("/orders"), order(3, "Binned"));
  await spend("results", "an import", "POST", at("/orders/import"), "number,name\n4,Empty\n", {
    "content-type": "text/csv",
  });
  const midway = (await send("GET", "/api/v1/changes?limit=500")).next;

  await spend("rows", "a patch", "PATCH", at(`/orders/${open.id}`), { notes: "Fragile" });
  await spend("rows", "a patch of a child", "PATCH", at(`/items/${open.items[0].id}`), { quantity: 4 });
  await spend("rows", "a delete of a child", "DELETE", at(`/items/${open.items[2].id}`));
  await send("DELETE", at(`/items/${binned.items[2].id}`));
  await spend("rows", "a delete that cascades", "DELETE", at(`/orders/${binned.id}`));
  await spend("rows", "a batch", "POST", "/api/v1/batch", {
    operations: [
      { method: "POST", path: `/sales/orders/${shipped.id}/items`, body: { name: "Honey", unitPrice: "5.00" } },
      { method: "POST", path: `/sales/orders/${shipped.id}/place` },
      { method: "POST", path: `/sales/orders/${shipped.id}/ship` },
    ],
  });
  await spend("results", "an upsert of an array", "POST", at("/orders?upsert=number"), [{ number: 4, notes: "None" }]);
  await send("POST", "/api/v1/go/clubs", {
    name: "Kiin",
    players: [{ name: "Shusaku", rank: "7d", profile: { won: [19, null] } }],
  });
  return { open, shipped, binned, midway };
}

export async function read({ record, recordPages }: Recorder, { open, midway }) {
  for (const plural of ["customers", "products", "orders", "items", "packages", "tags", "productTags"]) {
    for (const { id } of (await record("GET", at(`/${plural}?deleted=include`))).data)
      await record("GET", at(`/${plural}/${id}/history`));
  }
  await record("GET", at(`/orders/${open.id}?include=customer,items.packages`));
  await record("GET", at(`/orders/${open.id}?asOf=${open.createdAt}`));
  await record("GET", at("/orders/searchByItems?name=Miso&fields=name"));
  await record("GET", at("/customers?q=cafe&fields=name"));
  await record("GET", at("/items/aggregate?groupBy=parent.number&sum=total"));
  await record("GET", "/api/v1/go/clubs?include=players");
  await record("GET", "/api/v2/go/players");
  await recordPages(at("/orders?sort=-freight&limit=2&fields=name"));
  await record("GET", `/api/v1/changes?limit=500&cursor=${midway}`, undefined, { databaseOnly: true });
}

export async function write({ record }: Recorder, { open, shipped, binned }) {
  await record("POST", at("/orders"), { number: 5, name: "Next", status: "placed" });
  const [next] = (await record("GET", at("/orders?number=4"))).data;
  await record("POST", at(`/orders/${next.id}/place`));
  await record("POST", at(`/orders/${next.id}/ship`));
  await record("PATCH", at(`/orders/${open.id}`), { notes: "Urgent" });
  await record("POST", at(`/orders/${binned.id}/restore`));
  await record("GET", at(`/orders/${binned.id}/items?include=packages`));
  await record("POST", at(`/orders/${open.id}/items`), { name: "Cocoa", quantity: 2, unitPrice: "1.05" });
  await record("POST", at(`/orders/${shipped.id}/items`), { name: "Late" });
  await record("POST", at(`/orders/${shipped.id}/deliver`));
  await record("POST", at("/orders"), { number: 1, name: "Twin" });
}
