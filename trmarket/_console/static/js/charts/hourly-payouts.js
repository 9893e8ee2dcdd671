// Payouts hour by hour, with the hours that an outage stopped and those still without a price.

import { clock } from "../api/clock.js";
import { dollars } from "../text/money.js";
import { addDays, shortDay, startOf } from "../text/time.js";
import { h, show, svg } from "../ui/dom.js";
import { bar, chart, dollarPlot, line, scale, text } from "./frame.js";

const HOUR_MS = 3_600_000;

export const isUnsettled = (hour) => hour.amount === null && hour.date < clock.today();

export function hourlyChart({ path, start, end, hours }, height = 260) {
  const slotOf = ({ date, hour }) => (startOf(date) - startOf(start)) / HOUR_MS + hour - 1;
  const bySlot = new Map(hours.map((hour) => [slotOf(hour), hour]));
  const slots = slotOf({ date: end, hour: 25 });
  const slotsWhere = (test) => runs(hours.filter(test).map(slotOf));
  const [stopped, unsettled] = [slotsWhere((hour) => hour.outage), slotsWhere(isUnsettled)];
  const readout = h("span.readout");
  let slotAt = () => null;

  const figure = chart({
    label: `Hourly payouts on ${path}`,
    height,
    readout,
    legend: {
      main: "Payout for the hour",
      outage: stopped.length && "Stopped by an outage",
      unsettled: unsettled.length && "No price yet",
    },
    draw(width) {
      const most = Math.max(0, ...hours.map((hour) => Number(hour.amount)));
      const { left, right, top, bottom, y, axis } = dollarPlot(width, height, most);
      const x = scale(0, slots, left, right);
      slotAt = scale(left, right, 0, slots);
      const band =
        (style) =>
        ([from, to]) =>
          bar(style, x(from), top, Math.max(x(to) - x(from), 2), bottom - top);
      const wide = Math.max((x(1) - x(0)) * (slots > 200 ? 1 : 0.85), 1);
      const paying = [...bySlot].filter(([, hour]) => Number(hour.amount) > 0);
      const outline = paying.map(
        ([slot, hour]) => `M${x(slot)} ${bottom}V${y(Number(hour.amount))}h${wide}V${bottom}z`,
      );
      const labels = timeLabels(start, slots, right - left).map(([slot, label]) => [
        line("axis", x(slot), bottom, x(slot), bottom + 4),
        text(x(slot), bottom + 17, "middle", label),
      ]);
      return [
        unsettled.map(band("unsettled")),
        stopped.map(band("outage")),
        axis,
        svg("path", { class: "main", d: outline.join("") }),
        labels,
      ];
    },
  });

  figure.addEventListener("pointermove", (event) => {
    const hour = bySlot.get(
      Math.floor(slotAt(event.clientX - figure.getBoundingClientRect().left)),
    );
    show(
      readout,
      hour &&
        `${shortDay(hour.date)}, hour ${hour.hour}: ${hour.outage ? "outage" : dollars(hour.amount)}`,
    );
  });
  figure.addEventListener("pointerleave", () => show(readout));
  return figure;
}

/** Rising whole numbers as `[first, beyond the last]` ranges. */
function runs(slots) {
  const ranges = [];
  for (const slot of slots) {
    if (ranges.at(-1)?.[1] === slot) ranges.at(-1)[1] += 1;
    else ranges.push([slot, slot + 1]);
  }
  return ranges;
}

function timeLabels(start, slots, width) {
  if (slots === 24)
    return [0, 6, 12, 18].map((slot) => [slot, `${String(slot).padStart(2, "0")}:00`]);
  const everyDays = Math.ceil(slots / 24 / Math.max(2, width / 80));
  const days = Array.from(
    { length: Math.ceil(slots / 24 / everyDays) },
    (_, index) => index * everyDays,
  );
  return days.map((day) => [day * 24, shortDay(addDays(start, day))]);
}
