// Labelled inputs. A field is `{ name, label, type, options, value, hint, optional, onlyIf }`.

import { typedNumber } from "../text/money.js";
import { h, newId } from "./dom.js";

const INPUTS = {
  money: {
    type: "text",
    inputmode: "decimal",
    pattern: "\\s*-?\\$?[0-9,]*\\.?[0-9]+\\s*",
    title: "An amount, such as 1250.00",
  },
  whole: { type: "number", min: 0, step: 1 },
  moment: { type: "datetime-local" },
  day: { type: "date" },
};

export const REASON = { name: "reason", label: "Reason", type: "prose" };
export const PAYMENT_DETAILS = [
  {
    name: "value_date",
    label: "Value date",
    type: "day",
    optional: true,
    hint: "The day the bank moved the money. Today, unless given.",
  },
  { name: "reference", label: "Reference", optional: true },
];

export function field(spec) {
  const { name, label, type = "text", hint, optional } = spec;
  const id = newId();
  const input = control(spec, {
    id,
    name,
    required: !optional && type !== "checkbox",
    "aria-describedby": hint && `${id}-hint`,
  });
  const remark = [type === "moment" && "EST", optional === true && "optional"]
    .filter(Boolean)
    .join(", ");
  return h(
    `div.field.${type === "checkbox" ? type : ""}`,
    null,
    h("label", { for: id }, label, remark && h("span", null, ` (${remark})`)),
    input,
    hint && h("small", { id: `${id}-hint` }, hint),
  );
}

function control({ type = "text", options, value, accept, placeholder }, attributes) {
  if (options) {
    const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
    return h(
      "select",
      attributes,
      pairs.map(([code, text]) => h("option", { value: code, selected: code === value }, text)),
    );
  }
  if (type === "prose") return h("textarea", { ...attributes, placeholder, rows: 3 }, value);
  if (type === "checkbox") return h("input", { ...attributes, type, checked: Boolean(value) });
  // Browsers report no change when the same file is chosen again, after it has been mended.
  const onclick = type === "file" && ((event) => (event.target.value = ""));
  return h("input", {
    ...attributes,
    ...(INPUTS[type] ?? { type }),
    value,
    accept,
    placeholder,
    onclick,
    autocomplete: "off",
  });
}

/** Options that start with no choice, so that nobody acts on the first one by accident. */
export const choose = (options, text = "Choose…") => [["", text], ...options];

/** A field with `onlyIf(inputs)` applies only while that holds for the form's inputs. */
const applies = (form, { onlyIf }) => !onlyIf || onlyIf(form.elements);

export function hideFieldsThatDoNotApply(form, specs) {
  for (const spec of specs) {
    const input = form.elements.namedItem(spec.name);
    input.disabled = input.closest(".field").hidden = !applies(form, spec);
  }
}

/** The form's values as the API takes them. Empty and hidden fields are left out. */
export function readFields(form, specs) {
  const values = specs
    .filter((spec) => applies(form, spec))
    .map((spec) => [spec.name, readField(form.elements.namedItem(spec.name), spec)]);
  return Object.fromEntries(values.filter(([, value]) => value !== ""));
}

function readField(input, { type }) {
  if (type === "checkbox") return input.checked;
  if (type === "file") return input.files[0] ?? "";
  if (type === "money") return typedNumber(input.value);
  if (type === "whole") return input.value && Number(input.value);
  // The API's text is one line, and a time with no offset is EST.
  return input.value.replace(/\s*\n\s*/g, " ").trim();
}
