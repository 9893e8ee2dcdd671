// What charts share. They are the one place where money becomes a float, and only to be drawn.

import { h, show, svg } from "../ui/dom.js";

const compact = new Intl.NumberFormat("en-CA", { notation: "compact", maximumFractionDigits: 2 });

export function shortDollars(value) {
  return `$${value < 1000 && value % 1 ? value.toFixed(2) : compact.format(value)}`;
}

/** `draw(width)` gives the shapes, again whenever the width changes. `legend` maps class to text. */
export function chart({ label, height, legend, draw, readout }) {
  const canvas = svg("svg", { role: "img", "aria-label": label, width: "100%", height });
  const keys = Object.entries(legend)
    .filter(([, text]) => text)
    .map(([style, text]) => h("span", null, h(`i.${style}`), text));
  const figure = h("figure.chart", null, canvas, h("figcaption", null, keys, readout));
  new ResizeObserver(
    ([{ contentRect }]) => contentRect.width && show(canvas, draw(contentRect.width)),
  ).observe(figure);
  return figure;
}

export const scale = (from, to, start, end) => (value) =>
  start + ((value - from) / (to - from)) * (end - start);

/** Round values from zero to at least `most`. */
export function ticks(most, about = 4, least = 0.01) {
  const rough = Math.max((most || 1) / about, least);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((each) => each * power >= rough) * power;
  return Array.from({ length: Math.ceil((most || 1) / step) + 1 }, (_, index) => index * step);
}

export const line = (style, x1, y1, x2, y2) => svg("line", { class: style, x1, y1, x2, y2 });
export const text = (x, y, anchor, content, style) =>
  svg("text", { x, y, "text-anchor": anchor, class: style }, content);

export function bar(style, x, y, width, height, title) {
  return svg(
    "rect",
    { class: style, x, y, width: Math.max(width, 0), height: Math.max(height, 0) },
    title && svg("title", null, title),
  );
}

/** A plot area with a dollar axis on its left. */
export function dollarPlot(width, height, most) {
  const [left, right, top, bottom] = [52, width - 14, 10, height - 24];
  const values = ticks(most);
  const y = scale(0, values.at(-1), bottom, top);
  const axis = values.map((value) => [
    line(value ? "grid" : "axis", left, y(value), right, y(value)),
    text(left - 8, y(value) + 4, "end", shortDollars(value)),
  ]);
  return { left, right, top, bottom, y, axis };
}

export function meter(part, whole, label) {
  const percent = Number(whole) > 0 ? Math.min(100, (100 * Number(part)) / Number(whole)) : 0;
  const filled = h("div");
  filled.style.width = `${percent}%`;
  return h("div.meter", { role: "img", "aria-label": `${label}: ${Math.round(percent)}%` }, filled);
}
