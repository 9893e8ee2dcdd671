// Trying a write before it is made. The service's OpenAPI document says which routes can be tried.

import { peek, send } from "./client.js";
import { serviceOf } from "./request.js";

const routesByService = new Map();

/** What a write would answer. Null, with nothing sent, if its route takes no `dry_run`. */
export async function dryRun(write) {
  if (!(await takesDryRun(write))) return null;
  return send({ ...write, query: { ...write.query, dry_run: true } });
}

async function takesDryRun({ method = "POST", path }) {
  const service = serviceOf(path);
  if (!routesByService.has(service))
    routesByService.set(service, (await peek(`${service}/openapi.json`)).paths);
  const [, operations] =
    Object.entries(routesByService.get(service)).find(
      ([template, methods]) => methods[method.toLowerCase()] && fits(template, `/v1/${path}`),
    ) ?? [];
  const parameters = operations?.[method.toLowerCase()].parameters ?? [];
  return parameters.some(({ name }) => name === "dry_run");
}

const fits = (template, path) =>
  new RegExp(`^${template.replace(/\{\w+\}/g, "[^/]+")}$`).test(path);
