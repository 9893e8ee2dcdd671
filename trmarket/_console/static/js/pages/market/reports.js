import { all } from "../../api/client.js";
import { cents, dollars } from "../../text/money.js";
import { monthText } from "../../text/time.js";
import { by } from "../../text/words.js";
import { downloads } from "../../ui/downloads.js";
import { filters } from "../../ui/form.js";
import { figures, page, panel } from "../../ui/layout.js";
import { empty, region } from "../../ui/states.js";
import { column, table } from "../../ui/table.js";

const AMOUNTS = [
  "rents",
  "payouts",
  "adjustments",
  "cumulative_rents",
  "cumulative_payouts",
  "net_balance",
];
const REPORTS = "settlement/reports/monthly-financial";

export function reportsPage({ query }) {
  const about =
    "Each path's rents and payouts. Its net balance moves the MW offered in later auctions.";
  return page(
    { title: "Monthly reports", about },
    region(() => report(query)),
  );
}

async function report(query) {
  const reports = (await all(REPORTS)).sort(by(({ month }) => month)).reverse();
  if (!reports.length) return empty("No month has been balanced yet.");
  const shown = reports.find(({ month }) => month === query.month) ?? reports[0];
  const { month, version } = shown;
  const files = downloads(`${REPORTS}/${month}`, `financial-${month}`, {
    formats: ["csv", "xlsx", "xml"],
  });
  return [
    filters(
      { month },
      [
        {
          name: "month",
          label: "Month",
          options: reports.map((each) => [each.month, monthText(each.month)]),
        },
      ],
      "Show",
    ),
    figures(
      { label: "Clearing account balance", value: dollars(shown.account_balance) },
      { label: "Net revenue of the month", value: dollars(shown.net_revenue) },
    ),
    panel(
      {
        title: monthText(month),
        about: `Version ${version}. Paths with nothing to show are only in the files.`,
        actions: files,
      },
      table({
        label: "Paths",
        rows: shown.paths.filter((path) => AMOUNTS.some((name) => cents(path[name]))),
        none: "No path had rents or payouts.",
        pageSize: 100,
        columns: [
          column.text("Path", "path"),
          column.money("Rents", "rents"),
          column.money("Payouts", "payouts"),
          column.money("Adjustments", "adjustments"),
          column.money("Rents to date", "cumulative_rents"),
          column.money("Payouts to date", "cumulative_payouts"),
          column.money("Net balance", "net_balance"),
        ],
      }),
    ),
  ];
}
