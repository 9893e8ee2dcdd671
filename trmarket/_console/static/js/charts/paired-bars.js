// What each thing cost, against what it has paid.

import { dollars } from "../text/money.js";
import { bar, chart, line, scale, shortDollars, text, ticks } from "./frame.js";

const ROW = 32;

/** Each pair is `{ name, cost, paid }`. */
export function pairedBars({ label, pairs, costName, paidName }) {
  const bottom = pairs.length * ROW + 4;
  const most = Math.max(...pairs.flatMap(({ cost, paid }) => [Number(cost), Number(paid)]));
  const left = 14 + 7.4 * Math.max(...pairs.map(({ name }) => name.length));
  return chart({
    label,
    height: bottom + 22,
    legend: { other: costName, main: paidName },
    draw(width) {
      const marks = ticks(most, Math.max(2, (width - left) / 100));
      const x = scale(0, marks.at(-1), left, width - 22);
      const axis = marks.map((value) => [
        line(value ? "grid" : "axis", x(value), 0, x(value), bottom),
        text(x(value), bottom + 16, "middle", shortDollars(value)),
      ]);
      const rows = pairs.map(({ name, cost, paid }, index) => [
        text(0, index * ROW + 21, "start", name, "name"),
        bar(
          "other",
          left,
          index * ROW + 6,
          x(Number(cost)) - left,
          10,
          `${costName}: ${dollars(cost)}`,
        ),
        bar(
          "main",
          left,
          index * ROW + 17,
          x(Number(paid)) - left,
          10,
          `${paidName}: ${dollars(paid)}`,
        ),
      ]);
      return [axis, rows];
    },
  });
}
