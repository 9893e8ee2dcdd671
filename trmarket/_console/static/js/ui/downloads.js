// Saving reports. A link cannot carry the key, so the file is fetched and handed to the browser.

import { request } from "../api/request.js";
import { h } from "./dom.js";
import { button } from "./layout.js";
import { explain, toast } from "./states.js";

const KEEP_MS = 60_000;

export function downloadButton(text, path, filename, query) {
  async function save() {
    try {
      const href = URL.createObjectURL(await (await request(path, { query })).blob());
      h("a", { href, download: filename }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
    } catch (error) {
      toast(explain(error));
    }
  }
  return button(text, save, "", { "aria-label": `${text}: download ${filename}` });
}

export function downloads(path, name, { query, formats = ["csv", "xlsx"] } = {}) {
  return formats.map((format) =>
    downloadButton(format.toUpperCase(), path, `${name}.${format}`, { ...query, format }),
  );
}
