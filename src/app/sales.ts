import { sql } from "drizzle-orm";
import { date, integer, numeric, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

const MONEY = { precision: 12, scale: 2 };

export const customer = entity("customer", {
  prefix: "cus",
  columns: {
    code: text().notNull(),
    name: text().notNull(),
    country: text(),
    email: text(),
    searchName: text().notNull(),
  },
  unique: ["code"],
  derive: {
    searchName: {
      from: ["name"],
      value: ({ name }) =>
        name
          .normalize("NFD")
          .replace(/\p{Mark}/gu, "")
          .toLowerCase(),
    },
  },
  search: ["name", "searchName"],
});

export const product = entity("product", {
  prefix: "prd",
  columns: {
    sku: text().notNull(),
    name: text().notNull(),
    price: numeric(MONEY).notNull(),
    stock: integer().notNull().default(0),
  },
  unique: ["sku"],
  search: ["name", "sku"],
  cache: true,
  validate: { stock: (base) => v.pipe(base, v.minValue(0, "Must not be negative.")) },
  checks: ({ stock }) => ({ stock: sql`${stock} >= 0` }),
});

export const tag = entity("tag", {
  prefix: "tag",
  columns: { name: text().notNull() },
  unique: ["name"],
  ignoreCase: ["name"],
});

export const productTag = entity("productTag", {
  prefix: "ptg",
  parent: product,
  columns: { tagId: ref(tag, { inverse: false }).notNull() },
  manyToMany: { tags: "tagId", products: "parentId" },
});

export const order = entity("order", {
  prefix: "ord",
  columns: {
    number: integer(),
    name: text().notNull(),
    customerId: ref(customer),
    status: text({ enum: ["draft", "placed", "shipped", "delivered", "cancelled"] })
      .notNull()
      .default("draft"),
    orderedOn: date(),
    shipCountry: text(),
    freight: numeric(MONEY).notNull().default("0"),
    notes: text(),
    total: numeric({ precision: 30, scale: 2 }).notNull().default("0"),
    itemCount: integer().notNull().default(0),
    invoiceNumber: integer(),
  },
  rollups: { total: { sum: "items.total" }, itemCount: { count: "items" } },
  reveal: ["total", "itemCount"],
  sequences: { invoiceNumber: { on: "ship" } },
  unique: ["number"],
  indexes: ["orderedOn", "shipCountry", "freight", ["customerId", "orderedOn"]],
  search: ["name", "notes"],
  lifecycle: {
    field: "status",
    actions: {
      place: { from: "draft", to: "placed" },
      ship: { from: "placed", to: "shipped" },
      deliver: { from: "shipped", to: "delivered" },
      cancel: { from: ["draft", "placed"], to: "cancelled" },
    },
    states: {
      shipped: { editable: ["notes"], freezesDescendants: true },
      delivered: { editable: ["notes"], freezesDescendants: true },
    },
  },
});

export const item = entity("item", {
  prefix: "itm",
  parent: order,
  columns: {
    productId: ref(product),
    name: text().notNull(),
    quantity: integer().notNull().default(1),
    unitPrice: numeric(MONEY).notNull().default("0"),
    discount: numeric({ precision: 3, scale: 2 }).notNull().default("0"),
    total: numeric({ precision: 24, scale: 2 })
      .notNull()
      .generatedAlwaysAs(sql`round(quantity * unit_price * (1 - discount), 2)`),
    productSku: text(),
  },
  copies: { productSku: "product.sku" },
  suggest: { unitPrice: "product.price" },
  reveal: ["productSku"],
  validate: { quantity: (base) => v.pipe(base, v.minValue(1, "Must be at least 1.")) },
  checks: ({ quantity }) => ({ quantity: sql`${quantity} >= 1` }),
});

export const itemPackage = entity("package", {
  prefix: "pkg",
  parent: item,
  columns: {
    label: text().notNull(),
    weightGrams: integer(),
  },
});
