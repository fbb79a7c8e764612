// Each takes the requests to spoil as a method and a part of the URL, and gives a function that mends the network.

async function intercept(page, [method, part], spoil) {
  let isMended = false;
  const handle = (route) =>
    !isMended && route.request().method() === method && route.request().url().includes(part)
      ? spoil(route)
      : route.fallback();
  await page.route(/\/(api|admin|auth)\//, handle);
  return () => {
    isMended = true;
  };
}

/** The server carries out each request, and the page never hears of it. */
export const loseAnswers = (page, method, part = "") =>
  intercept(page, [method, part], async (route) => {
    await route.fetch();
    await route.abort("connectionreset");
  });

/** The requests don't reach the server. */
export const failRequests = (page, method, part = "") =>
  intercept(page, [method, part], (route) => route.abort("internetdisconnected"));

export const failReads = (page, part) => failRequests(page, "GET", part);

/** The requests reach the server only once the network is mended. */
export async function delay(page, method, part = "") {
  const { promise: mended, resolve } = Promise.withResolvers<void>();
  const mend = await intercept(page, [method, part], (route) => mended.then(() => route.fallback()));
  return () => {
    mend();
    resolve();
  };
}

export const FINDING_OUT = "The answer was lost";
