// The page at /docs: Swagger UI over a version's document. The key is kept for the tab.
import { keepAccessible } from "./accessibility.js";

const form = document.querySelector("#settings");
const reference = document.querySelector("#reference");
const download = document.querySelector("#document");
const { version, key, notice } = form.elements;
/** Pages under different mount paths of one origin don't share a key. */
const STORAGE_KEY = `kindred ${document.baseURI}`;
/** A credential is often copied from a request, with the start of its header. */
const HEADER_START = /^(authorization:\s*)?bearer\s+/i;
let viewer;

async function show(name) {
  key.value = key.value.trim().replace(HEADER_START, "");
  const token = key.value;
  const url = new URL(`../api/${encodeURIComponent(name)}/openapi.json`, document.baseURI);
  const response = await fetch(url, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
  const spec = await response.json();
  if (!response.ok) {
    // What the last key was shown must not stay.
    download.hidden = true;
    reference.hidden = viewer !== undefined;
    if (response.status === 401) withStorage((storage) => storage.removeItem(STORAGE_KEY));
    throw new Error(response.status === 401 && !key.value ? "Give an API key to see this reference." : spec.detail);
  }
  withStorage((storage) => storage.setItem(STORAGE_KEY, key.value));
  reference.hidden = false;
  version.replaceChildren(...spec["x-kindred"].versions.map((one) => new Option(one, one, false, one === name)));
  document.title = `${spec.info.title} reference`;
  // A plain link would carry no key.
  URL.revokeObjectURL(download.href);
  download.href = URL.createObjectURL(new Blob([JSON.stringify(spec)], { type: "application/json" }));
  download.hidden = false;
  viewer = SwaggerUIBundle({
    dom_id: "#reference",
    spec: isForOperator(spec) ? withoutTenantRoutes(spec) : spec,
    docExpansion: "none",
    defaultModelsExpandDepth: 0,
    filter: true,
    // The default theme's numbers are too faint to read.
    syntaxHighlight: { theme: "obsidian" },
    tryItOutEnabled: true,
    displayRequestDuration: true,
    // It would send the document's address to a public validator.
    validatorUrl: null,
    onComplete: () => authorize(spec, token),
  });
}

/** Only the operator's document has the operator's credential. */
const isForOperator = ({ components }) => "operator" in components.securitySchemes;

/** The operator's document also describes the tenants' routes, which answer the admin token with 401. */
function withoutTenantRoutes(spec) {
  const isUsable = ({ security = spec.security }) => !security.some((schemes) => "tenant" in schemes);
  const paths = Object.entries(spec.paths).filter(([, item]) => Object.values(item).every(isUsable));
  const tags = paths.flatMap(([, item]) => Object.values(item).flatMap((operation) => operation.tags));
  const { operator } = spec.components.securitySchemes;
  return {
    ...spec,
    security: [{ operator: [] }],
    tags: spec.tags.filter(({ name }) => tags.includes(name)),
    paths: Object.fromEntries(paths),
    components: { ...spec.components, securitySchemes: { operator } },
  };
}

function authorize(spec, token) {
  if (!token) return;
  const isOperator = isForOperator(spec);
  viewer.preauthorizeApiKey(isOperator ? "operator" : "tenant", token);
  notice.value = isOperator
    ? "Requests from this page carry the admin token. To see the routes for entities, use a tenant's key."
    : "Requests from this page carry the key.";
}

/** A browser may forbid storage. The key then lasts until a reload. */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

function load() {
  notice.value = "";
  show(version.value).catch((error) => {
    notice.value = error.message;
  });
}

// Swagger UI's dark styles go by this class, and not by the system's setting.
const darkMode = matchMedia("(prefers-color-scheme: dark)");
const followSystem = () => document.documentElement.classList.toggle("dark-mode", darkMode.matches);
darkMode.addEventListener("change", followSystem);
followSystem();

key.value = withStorage((storage) => storage.getItem(STORAGE_KEY)) ?? "";
keepAccessible(reference);
version.addEventListener("change", load);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  load();
});
load();
