// `npm start` runs this once, to fill a demo tenant. It is not part of the Worker.
export const examplePath = "/api/v1/sales/orders?include=items";

export async function fill(create: (path: string, entities: object[]) => Promise<string[]>): Promise<void> {
  await create("/api/v1/sales/orders", [{ name: "Breakfast", items: [{ name: "Assam", quantity: 2 }] }]);
}

// `npm start` makes this person an owner of the demo tenant, and prints their password.
export const person = { name: "Dana Demo", email: "demo@example.com", membersPath: "/api/v1/team/members" };
