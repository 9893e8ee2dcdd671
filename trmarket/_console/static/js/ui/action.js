// A button that opens a form in a dialog, sends it and reloads the page's regions.

import { is } from "../api/session.js";
import { openDialog, withClose } from "./dialog.js";
import { h } from "./dom.js";
import { field, readFields } from "./fields.js";
import { form, refusal } from "./form.js";
import { button, notice } from "./layout.js";
import { explain, refresh, toast } from "./states.js";

/**
 * Null for a role that may not use it.
 *
 * - `fields` is a list, or an async function that gives one.
 * - `confirm(values)` words what cannot be undone, and adds a step that asks again.
 * - `send(values)` resolves to a sentence for a toast, or to elements that must be read first.
 */
export function action(spec) {
  const { label, title = label, roles = ["operator"], style } = spec;
  if (!is(...roles)) return null;
  const name = title.startsWith(label) ? title : `${label}: ${title}`;
  return button(label, () => begin({ ...spec, title }), style, {
    "aria-label": name,
    "aria-haspopup": "dialog",
  });
}

async function begin(spec) {
  const dialog = openDialog(spec.title);
  dialog.show(h("p.loading", null, "Loading…"));
  try {
    const fields = (
      typeof spec.fields === "function" ? await spec.fields() : (spec.fields ?? [])
    ).filter(Boolean);
    dialog.show(
      fields.length || !spec.confirm
        ? entry(dialog, spec, fields)
        : await confirmation(dialog, spec, {}),
    );
  } catch (error) {
    dialog.show(withClose(dialog, notice("bad", null, explain(error))));
  }
}

function entry(dialog, spec, fields) {
  const element = form({
    content: [spec.about && h("p.muted", null, spec.about), fields.map(field)],
    buttons: [
      button("Close", dialog.close),
      h("button.primary", { type: "submit" }, spec.confirm ? "Review" : spec.label),
    ],
    async send() {
      const values = readFields(element, fields);
      if (spec.confirm) dialog.show(await confirmation(dialog, spec, values, element));
      else await finish(dialog, spec, values);
    },
  });
  return element;
}

async function confirmation(dialog, spec, values, entered) {
  const back = entered ? button("Back", () => dialog.show(entered)) : button("Close", dialog.close);
  return form({
    content: notice("warn", spec.warning ?? "This cannot be undone", await spec.confirm(values)),
    buttons: [
      back,
      h(`button.primary.${spec.style === "danger" ? "danger" : ""}`, { type: "submit" }, "Confirm"),
    ],
    send: () => finish(dialog, spec, values),
    refused: (error, element) => refusal(error, entered ?? element),
  });
}

async function finish(dialog, spec, values) {
  const outcome = await spec.send(values).catch((error) => {
    if (!dialog.element.open) toast(`${spec.title} failed. ${explain(error)}`);
    throw error;
  });
  if (typeof outcome === "string") {
    dialog.close();
    toast(outcome);
    refresh();
    return;
  }
  // The viewer may have pressed Escape while waiting, and a new key is shown only once.
  const shown = dialog.element.open ? dialog : openDialog(spec.title);
  shown.show(withClose(shown, outcome));
  shown.element.addEventListener("close", () => refresh());
}
