/** Creates entities with one array POST, and gives their ids in order. */
type Create = (path: string, entities: readonly object[]) => Promise<string[]>;

interface Dice {
  between(min: number, max: number): number;
  pick<Choice>(choices: readonly Choice[]): Choice;
}

const places = [
  { city: "Köln", country: "Germany" },
  { city: "Lyon", country: "France" },
  { city: "São Paulo", country: "Brazil" },
  { city: "Mérida", country: "Mexico" },
  { city: "Portland", country: "USA" },
  { city: "Tromsø", country: "Norway" },
  { city: "Kyoto", country: "Japan" },
  { city: "Leeds", country: "UK" },
];
const trades = ["Market", "Delicatessen", "Tea House", "Bistro", "Wholesale"];
const goods = ["Chai", "Coffee", "Honey", "Olive Oil", "Marzipan", "Miso", "Gruyère", "Almonds", "Paprika", "Cocoa"];
const grades = ["Classic", "Organic", "Reserve"];
const notes = [null, null, null, "Deliver before noon.", "Ring at the side door.", "Keep cool: a gift for a wedding."];
const givenNames = ["Aiko", "Bruno", "Chen", "Dalia", "Émile", "Freya", "Gustavo", "Hana", "Ivan", "Ji-woo"];
const familyNames = ["Almeida", "Berg", "Dubois", "Kim", "Müller", "Novak", "Okafor", "Sato", "Torres", "Wang"];
const rooms = ["Atrium", "Library", "Studio"];
const topics = ["Budget", "Hiring", "Roadmap", "Suppliers", "Summer party"];

const orderCount = 120;
const hourMs = 3_600_000;
const dayMs = 24 * hourMs;

export const examplePath = "/api/v1/sales/orders?shipCountry=Germany&sort=-freight&limit=3";

export const person = { name: "Demo owner", email: "demo@example.com", membersPath: "/api/v1/team/members" };

/** Fills a tenant with invented data, the same on every run. */
export async function fill(create: Create): Promise<void> {
  const dice = seededDice(2026);
  await fillGo(create, dice);
  await fillSales(create, dice);
  await fillVenue(create, dice);
}

async function fillGo(create: Create, dice: Dice): Promise<void> {
  const clubs = places.map(({ city }) => ({
    name: `${city} Go Club`,
    players: times(dice.between(4, 9), () => inventPlayer(dice)),
  }));
  await create("/api/v1/go/clubs", clubs);
}

function inventPlayer(dice: Dice): object {
  // Ranks are about 100 rating points apart, with 1 dan at 2100.
  const steps = dice.between(-18, 6);
  return {
    name: `${dice.pick(givenNames)} ${dice.pick(familyNames)}`,
    rank: steps < 0 ? `${-steps}k` : `${steps + 1}d`,
    rating: 2100 + steps * 100 + dice.between(-49, 49),
    profile: { playingSince: dice.between(1990, 2024), style: dice.pick(["territory", "influence", "fighting"]) },
  };
}

async function fillSales(create: Create, dice: Dice): Promise<void> {
  const customers = places
    .flatMap(({ city, country }) => trades.map((trade) => ({ name: `${city} ${trade}`, country })))
    .map((customer, index) => ({ ...customer, code: `C${101 + index}`, email: `buyer${101 + index}@example.com` }));
  const tagIds = await create(
    "/api/v1/sales/tags",
    grades.map((name) => ({ name })),
  );
  const products = goods
    .flatMap((good) => grades.map((grade, at) => ({ name: `${grade} ${good}`, tags: [tagIds[at]] })))
    .map((good, index) => ({
      ...good,
      sku: `P${101 + index}`,
      price: money(dice, 3, 60),
      stock: dice.between(0, 200),
    }));
  const buyers = withIds(customers, await create("/api/v1/sales/customers", customers));
  const catalogue = withIds(products, await create("/api/v1/sales/products", products));

  const orders = times(orderCount, (index) => {
    const number = 1001 + index;
    const buyer = dice.pick(buyers);
    return {
      number,
      name: `Order for ${buyer.name}`,
      customerId: buyer.id,
      orderedOn: new Date(Date.UTC(2025, 0, 1) + (index * 3 + dice.between(0, 2)) * dayMs).toISOString().slice(0, 10),
      shipCountry: buyer.country,
      freight: money(dice, 5, 900),
      notes: dice.pick(notes),
      items: times(dice.between(1, 4), (line) => inventItem(dice, dice.pick(catalogue), `${number}-${line + 1}`)),
    };
  });
  await create("/api/v1/sales/orders", orders);
}

function inventItem(dice: Dice, product: { id?: string; name: string; price: string }, label: string): object {
  return {
    productId: product.id,
    name: product.name,
    quantity: dice.between(1, 120),
    unitPrice: product.price,
    discount: dice.pick(["0.00", "0.00", "0.05", "0.10", "0.25"]),
    packages: times(dice.between(0, 2), (box) => ({
      label: `${label}-${box + 1}`,
      weightGrams: dice.between(200, 9000),
    })),
  };
}

async function fillVenue(create: Create, dice: Dice): Promise<void> {
  const [partOfId] = await create("/api/v1/venue/areas", [{ name: "Main building" }]);
  const floors = ["Ground floor", "First floor"].map((name) => ({ name, partOfId }));
  const floorIds = await create("/api/v1/venue/areas", floors);
  const roomIds = await create(
    "/api/v1/venue/rooms",
    rooms.map((name, at) => ({ name, areaId: floorIds[at % floorIds.length] })),
  );
  const bookings = places.map(({ city }, day) => {
    const start = Date.UTC(2026, 0, 5 + day, dice.between(8, 15));
    return {
      title: `Meeting with ${city}`,
      roomId: dice.pick(roomIds),
      startsAt: new Date(start).toISOString(),
      endsAt: new Date(start + dice.between(1, 3) * hourMs).toISOString(),
      topics: times(day % 3, (at) => ({ title: topics[(day + at) % topics.length] })),
    };
  });
  await create("/api/v1/venue/bookings", bookings);
}

function money(dice: Dice, min: number, max: number): string {
  return (dice.between(min * 100, max * 100) / 100).toFixed(2);
}

function times<Value>(length: number, make: (index: number) => Value): Value[] {
  return Array.from({ length }, (_, index) => make(index));
}

function withIds<Entity>(entities: readonly Entity[], ids: readonly string[]): (Entity & { id?: string })[] {
  return entities.map((entity, index) => ({ ...entity, id: ids[index] }));
}

/** The Park–Miller generator. */
function seededDice(seed: number): Dice {
  let state = seed;
  const between = (min: number, max: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return min + (state % (max - min + 1));
  };
  return { between, pick: <Choice>(choices: readonly Choice[]) => choices[between(0, choices.length - 1)] as Choice };
}
