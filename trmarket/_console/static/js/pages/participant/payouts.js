// A participant's payouts on one path, hour by hour.

import { get } from "../../api/client.js";
import { clock } from "../../api/clock.js";
import { hourlyChart, isUnsettled } from "../../charts/hourly-payouts.js";
import { hourTable } from "../../tables/hours.js";
import { outageTable } from "../../tables/settlement.js";
import { cents, dollars, isPositive } from "../../text/money.js";
import { addMonths, lastDay, periodText } from "../../text/time.js";
import { by, count, unique } from "../../text/words.js";
import { downloads } from "../../ui/downloads.js";
import { filters } from "../../ui/form.js";
import { disclosure, figures, panel } from "../../ui/layout.js";
import { empty, region } from "../../ui/states.js";
import { participantPage } from "./frame.js";

export function payoutsPage({ participant, query }) {
  const about = "A right pays the congestion in its direction every hour, and never charges.";
  return participantPage(
    participant,
    { title: "Payouts", about },
    region(() => chooser(participant, query)),
  );
}

const holdingsOf = async (participant) =>
  (await get(`settlement/participants/${participant}/reports/returns`)).holdings;

export async function latestEarning(participant) {
  return defaultView(await holdingsOf(participant));
}

/** The holding that has paid most among the latest that have paid, in its latest whole month. */
function defaultView(holdings) {
  if (!holdings.length) return null;
  const lastMonth = addMonths(clock.today().slice(0, 7), -1);
  const monthOf = ({ start, end }) =>
    [start.slice(0, 7), [end.slice(0, 7), lastMonth].sort()[0]].sort()[1];
  const rank = (each) =>
    `${isPositive(each.payouts)} ${monthOf(each) <= lastMonth} ${monthOf(each)}`;
  const best = holdings
    .toSorted(by(({ payouts }) => cents(payouts)))
    .sort(by(rank))
    .at(-1);
  return { path: best.path, start: `${monthOf(best)}-01`, end: lastDay(monthOf(best)) };
}

async function chooser(participant, query) {
  const holdings = await holdingsOf(participant);
  if (!holdings.length) return empty("Payouts appear here once the participant holds rights.");
  const paths = unique(holdings.map(({ path }) => path)).sort();
  const usual = defaultView(
    holdings.filter(({ path }) => !paths.includes(query.path) || path === query.path),
  );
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
