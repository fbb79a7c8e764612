import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { clientOf } from "../support/client.ts";
import { button, expectUsable, field } from "./browser.ts";

export const PASSWORD = "correct horse battery";

export const addressOf = (name) => `${name.toLowerCase()}-${randomUUID().slice(0, 8)}@example.com`;
export const heading = (page, name) => page.getByRole("heading", { name, exact: true });
export const secretOn = (page) => page.locator("code.secret").textContent();
export const opens = (page, tenant) => page.getByRole("banner").getByText(tenant, { exact: true }).waitFor();

export async function signUp(page, name, email) {
  await button(page, "Create an account").click();
  await field(page, "Your name").fill(name);
  await field(page, "Email").fill(email);
  await field(page, "New password").fill(PASSWORD);
  await page.keyboard.press("Enter");
}

export async function signIn(page, email, password = PASSWORD) {
  await field(page, "Email").fill(email);
  await field(page, "Password").fill(password);
  await page.keyboard.press("Enter");
}

/** Signs a person up in the page's browser, without the console, and makes their tenants. Each has a client. */
export async function newPerson(page, name, ...tenantNames) {
  const email = addressOf(name);
  const { origin } = new URL(page.url());
  const data = { name, email, password: PASSWORD };
  await page.request.post(`${origin}/auth/sign-up/email`, { data, headers: { origin }, failOnStatusCode: true });
  const { token } = await (await page.request.get(`${origin}/auth/token`)).json();
  const api = clientOf(`${origin}/api/v1`, token);
  const tenants = [];
  for (const tenantName of tenantNames) {
    const { id } = await api.create("/tenants", { name: tenantName });
    const send = async (method, path, body) => {
      const response = await api.send(method, path, body, { "kindred-tenant": id });
      expect(response.status, response.text).toBeLessThan(300);
      return response.body;
    };
    tenants.push({ id, send });
  }
  return { email, api, tenants };
}

/** Checks the screen in light, in dark and on a phone. With KINDRED_SCREENSHOTS, it saves each in that folder. */
export async function look(page, name) {
  const folder = process.env.KINDRED_SCREENSHOTS;
  const size = page.viewportSize();
  for (const [label, colorScheme, viewport] of [
    ["phone", "light", { width: 390, height: 800 }],
    ["dark", "dark", size],
    ["light", "light", size],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    if (label !== "light") await expectUsable(page);
    if (folder) await page.screenshot({ path: `${folder}/${name}-${label}.png` });
  }
}
