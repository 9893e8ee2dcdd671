import { announceAuction } from "../../actions/auctions.js";
import { defineLimit } from "../../actions/shared-limits.js";
import { all } from "../../api/client.js";
import { sharedLimitTable } from "../../tables/shared-limits.js";
import { dayText, momentText, periodText } from "../../text/time.js";
import { auctionOf, by } from "../../text/words.js";
import { windowFigure } from "../../ui/countdown.js";
import { h } from "../../ui/dom.js";
import { figures, link, page, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";
import { column, table } from "../../ui/table.js";
import { calendarPanel } from "./calendar.js";

export function auctionsPage() {
  const feed = h("a.button", { href: "/v1/clearing/calendar.ics" }, "Calendar feed");
  const about =
    "A right is 1 MW on a path for a month or a year, in all hours or in on-peak or off-peak ones. It pays the congestion in that direction.";
  return page(
    { title: "Auctions", about, actions: [feed, announceAuction("primary")] },
    region(overview),
    panel(
      { title: "Shared limits", actions: defineLimit() },
      region(async () => sharedLimitTable(await all("clearing/limits"))),
    ),
  );
}

async function overview() {
  const auctions = (await all("clearing/auctions")).sort(
    by(({ rounds }) => -Date.parse(rounds[0].opens_at)),
  );
  const coming = auctions
    .flatMap(({ rounds }) => rounds)
    .filter(({ state }) => ["open", "scheduled"].includes(state));
  const [next] = coming.sort(by((round) => Date.parse(round.opens_at)));
  return [
    next &&
      figures(
        {
          label: next.state === "open" ? "Open for bids" : "Next round",
          value: link(`auctions/${auctionOf(next.round)}`, next.round),
          note: periodText(auctions.find(({ auction }) => auction === auctionOf(next.round))),
        },
        windowFigure(next),
        {
          label: "Deposits due",
          value: dayText(next.deposits_due),
          note: "Later ones do not count for this round",
        },
      ),
    auctions.length > 0 && calendarPanel(auctions),
    panel(
      "All auctions",
      table({
        label: "Auctions",
        rows: auctions,
        none: "No auction has been announced yet.",
        columns: [
          column.text("Auction", ({ auction }) => link(`auctions/${auction}`, auction)),
          column.period("Delivery"),
          column.state("State", "state"),
          column.number("Rounds", ({ rounds }) => rounds.length),
          column.text("First opens", ({ rounds }) => momentText(rounds[0].opens_at)),
          column.text("Last closes", ({ rounds }) => momentText(rounds.at(-1).closes_at)),
          column.day("Payment due", "payment_due"),
        ],
      }),
    ),
  ];
}
