import { newTenant } from "../support/client.ts";
import library from "../support/models/library/worker.ts";

/** A new tenant of the library model: an HTTP client that also has the tenant's store. */
export async function newLibrary(stack, name) {
  const tenant = await newTenant(stack, name);
  const store = library.store(stack.env, tenant.id);
  return { ...tenant, store, repo: store.repo };
}

export type Library = Awaited<ReturnType<typeof newLibrary>>;

export const titlesOf = (books) => books.map(({ title }) => title);

/** Three categories in a chain, three authors, four books, and two branches with four copies. Gives ids by name. */
export async function stock(client) {
  const ids: Record<string, string> = {};
  const add = async (path, bodies) => {
    for (const row of await client.create(path, bodies)) remember(row);
  };
  const remember = (row) => {
    ids[row.name ?? row.title] = row.id;
    for (const child of row.rooms ?? row.shelves ?? []) remember(child);
  };
  await add("/catalog/categories", [{ name: "Fiction" }]);
  await add("/catalog/categories", [{ name: "Novels", broaderId: ids.Fiction }]);
  await add("/catalog/categories", [{ name: "Gothic", broaderId: ids.Novels }]);
  await add("/catalog/authors", [
    { name: "Austen", bornOn: "1775-12-16" },
    { name: "Shelley", bornOn: "1797-08-30", featured: true },
    { name: "Anonymous" },
  ]);
  await add("/catalog/books", [
    {
      title: "Emma",
      categoryId: ids.Novels,
      editorId: ids.Shelley,
      translatorId: ids.Austen,
      binding: "hardback",
      tone: "light",
      credits: [{ authorId: ids.Austen }],
      reviews: [{ stars: 5 }, { stars: 2 }],
    },
    {
      title: "Frankenstein",
      categoryId: ids.Gothic,
      editorId: ids.Austen,
      binding: "paperback",
      tone: "dark",
      featured: true,
      credits: [{ authorId: ids.Shelley }],
      reviews: [{ stars: 4 }],
    },
    {
      title: "Collected Tales",
      categoryId: ids.Fiction,
      editorId: ids.Austen,
      binding: "deluxe",
      tone: "grave",
      credits: [
        { authorId: ids.Austen, share: "0.25" },
        { authorId: ids.Shelley, share: "0.75" },
      ],
    },
    { title: "Beowulf" },
  ]);
  const copies = (...held) => held.map(([title, price]) => ({ bookId: ids[title], price }));
  await add("/estate/branches", [
    {
      name: "North",
      reviews: [{ verdict: "Quiet" }],
      rooms: [
        { name: "Hall", shelves: [{ name: "A", copies: copies(["Emma", "1.00"], ["Beowulf", "2.00"]) }] },
        { name: "Attic", shelves: [{ name: "B", copies: copies(["Emma", "3.00"]) }] },
      ],
    },
    { name: "South", rooms: [{ name: "Cellar", shelves: [{ name: "C", copies: copies(["Frankenstein", "4.00"]) }] }] },
  ]);
  return ids;
}
