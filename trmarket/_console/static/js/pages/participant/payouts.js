// A participant's payouts on one path, hour by hour.

import { all, get } from "../../api/client.js";
import { hourlyChart, isUnsettled } from "../../charts/hourly-payouts.js";
import { hourTable } from "../../tables/hours.js";
import { outageTable } from "../../tables/settlement.js";
import { cents, dollars, isPositive } from "../../text/money.js";
import { lastDay, periodText } from "../../text/time.js";
import { by, count, unique } from "../../text/words.js";
import { downloads } from "../../ui/downloads.js";
import { filters } from "../../ui/form.js";
import { disclosure, figures, panel } from "../../ui/layout.js";
import { empty, region } from "../../ui/states.js";
import { participantPage } from "./frame.js";

export function payoutsPage({ participant, query }) {
  const about = "A right pays the congestion in its direction in each of its hours, and never charges.";
  return participantPage(
    participant,
    { title: "Payouts", about },
    region(() => chooser(participant, query)),
  );
}

/** The latest month that paid anything, on `wanted` or else on the path that paid most. */
export async function latestEarning(participant, wanted) {
  const query = { participant, type: "PayoutsAccrued", newest_first: true, limit: 100 };
  const accruals = (await get("settlement/events", query)).items.flatMap(({ data }) =>
    Object.entries(data.changes).map(([path, amount]) => ({ month: data.month, path, amount })),
  );
  const paid = accruals.filter(
    ({ path, amount }) => isPositive(amount) && (wanted ?? path) === path,
  );
  const best = paid
    .sort(by(({ amount }) => cents(amount)))
    .sort(by(({ month }) => month))
    .at(-1);
  return best && wholeMonth(best.path, best.month);
}

const wholeMonth = (path, month) => ({ path, start: `${month}-01`, end: lastDay(month) });

async function chooser(participant, query) {
  const holdings = await all(`settlement/participants/${participant}/holdings`);
  if (!holdings.length) return empty("Payouts appear here once the participant holds rights.");
  const paths = unique(holdings.map(({ path }) => path)).sort();
  const asked = holdings.find(({ path }) => path === query.path);
  const { path, start } = asked ?? holdings[0];
  const usual =
    (await latestEarning(participant, asked?.path)) ?? wholeMonth(path, start.slice(0, 7));
  const view = { path: usual.path, start: query.start ?? usual.start, end: query.end ?? usual.end };
  const fields = [
    { name: "path", label: "Path", options: paths },
    { name: "start", label: "From", type: "day" },
    { name: "end", label: "To", type: "day" },
  ];
  return [filters(view, fields, "Show"), region(() => payouts(participant, view))];
}

async function payouts(participant, query) {
  const path = `settlement/participants/${participant}/reports/hourly-payouts`;
  const report = await get(path, query);
  if (!report.hours.length) return empty(`No rights on ${report.path} were held in this period.`);
  const hours = (test) => count(report.hours.filter(test).length);
  const files = downloads(path, `payouts-${report.path}-${report.start}`, { query });
  return [
    figures(
      { label: "Payouts", value: dollars(report.total) },
      {
        label: "Hours that paid",
        value: `${hours(({ amount }) => amount && isPositive(amount))} of ${count(report.hours.length)}`,
      },
      { label: "Hours stopped by outages", value: hours(({ outage }) => outage) },
      { label: "Past hours without a price", value: hours(isUnsettled) },
    ),
    panel(
      { title: `${report.path}, ${periodText(report)}`, actions: files },
      hourlyChart(report, 300),
      disclosure("Show as a table", () => hourTable(report.hours)),
    ),
    report.outages.length > 0 && panel("Outages", outageTable(report.outages)),
  ];
}
