import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import { expect, test } from "vitest";

const article = entity("article", { prefix: "art", columns: { name: text(), price: integer() } });

test.each([
  [{ suggest: { cost: "article.price" } }, '"cost"'],
  [{ suggest: { price: "price" } }, "give a reference and its field"],
  [{ suggest: { price: "product.price" } }, '"product"'],
  [{ suggest: { price: "article.name" } }, 'the type of "name"'],
  [{ suggest: { price: "article.price" }, copies: { price: { default: "article.price" } } }, "no reference or copy"],
])("%j is refused at start-up", (options, message) => {
  const line = entity("line", { prefix: "lin", columns: { articleId: ref(article), price: integer() }, ...options });
  expect(() => createApi({ domains: { shop: [article, line] } })).toThrow(message);
});
