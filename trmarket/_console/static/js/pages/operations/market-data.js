import { loadFlows, loadPrices, recordOutage } from "../../actions/market-data.js";
import { all, peek } from "../../api/client.js";
import { outageTable } from "../../tables/settlement.js";
import { momentText } from "../../text/time.js";
import { words } from "../../text/words.js";
import { columns, page, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";
import { column, pagedTable, table } from "../../ui/table.js";

export function marketDataPage() {
  const outages = async () => outageTable(await all("settlement/outages"), { controls: true });
  return page(
    {
      title: "Prices and outages",
      about: "What payouts are worked out from.",
      actions: [loadPrices(), loadFlows(), recordOutage()],
    },
    columns(
      panel(
        {
          title: "Unsettled hours",
          about: "A missing price is never zero: the hour waits until one is loaded.",
        },
        region(unsettledHours),
      ),
      panel({ title: "Files loaded", about: "The latest eight." }, region(filesLoaded)),
    ),
    panel("Outages", region(outages)),
  );
}

function unsettledHours() {
  return pagedTable("settlement/unsettled-hours", {
    label: "Unsettled hours",
    none: "Every past hour in which rights are held has a price.",
    pageSize: 8,
    columns: [
      column.day("Day", "date"),
      column.text("Path", "path"),
      column.prose("Hours ending", ({ hours }) =>
        hours.length === 24 ? "All 24" : hours.join(", "),
      ),
    ],
  });
}

async function filesLoaded() {
  const { items } = await peek("settlement/events", {
    type: "FileLoaded",
    newest_first: true,
    limit: 8,
  });
  return table({
    label: "Files loaded",
    rows: items,
    none: "No file has been loaded.",
    columns: [
      column.text("When", ({ time }) => momentText(time)),
      column.text("Kind", ({ data }) => words(data.kind)),
      column.prose("File", ({ data }) => data.name),
    ],
  });
}
