// Payouts by the hour, with the prices behind them.

import { dollars, sum } from "../text/money.js";
import { badge, muted } from "../ui/layout.js";
import { column, table } from "../ui/table.js";

export function hourTable(hours) {
  const realTime = hours.some((hour) => hour.ontario_price !== null);
  const note = (hour) => {
    if (hour.outage) return badge("down", "Outage");
    if (hour.amount === null) return muted("No price yet");
    return hour.administered ? badge("adjustment", "Administered price") : "";
  };
  return table({
    label: "Hours",
    compact: true,
    rows: hours,
    none: "No hours.",
    pageSize: 24,
    totals: { Payout: dollars(sum(hours.map(({ amount }) => amount ?? "0"))) },
    columns: [
      hours.at(-1)?.date !== hours[0]?.date && column.day("Day", "date"),
      column.text("Hour ending", "hour"),
      column.text("Note", note),
      realTime && column.money("Ontario price", "ontario_price"),
      realTime && column.money("Zone price", "zone_price"),
      column.money("Congestion price", "congestion_price"),
      column.money("Paid per MW", "rate"),
      column.number("MW", "mw"),
      column.money("Payout", "amount"),
    ],
  });
}
