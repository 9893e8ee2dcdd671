// What a participant won, and why.

import { all, get } from "../../api/client.js";
import { queryString } from "../../api/request.js";
import { dollars } from "../../text/money.js";
import { periodText } from "../../text/time.js";
import { auctionOf, by, megawatts } from "../../text/words.js";
import { downloads } from "../../ui/downloads.js";
import { figures, link, linkButton, notice, panel } from "../../ui/layout.js";
import { empty, region } from "../../ui/states.js";
import { column, table } from "../../ui/table.js";
import { participantPage } from "./frame.js";

const awardedMw = ({ awards }) => awards.reduce((total, { mw }) => total + mw, 0);

export function resultsPage({ participant }) {
  const home = `participants/${participant}`;
  const list = async () =>
    table({
      label: "Results",
      rows: (await all(`clearing/${home}/results`)).sort(by(({ start }) => start)).reverse(),
      none: "No round with a bid from this participant has cleared yet.",
      columns: [
        column.text("Round", ({ round }) => link(`${home}/results/${round}`, round)),
        column.period("Delivery"),
        column.prose(
          "Paths won",
          ({ awards }) => awards.map(({ path }) => path).join(", ") || "None",
        ),
        column.number("MW", awardedMw),
        column.money("Cost", "amount"),
      ],
    });
  return participantPage(
    participant,
    { title: "Results", about: "Open a round to see why each step won, lost or was cut." },
    panel("Cleared rounds", region(list)),
  );
}

export function resultPage({ participant, round }) {
  const path = `clearing/participants/${participant}/results/${round}`;
  const trace = linkButton(
    `trace${queryString({ participant, auction: auctionOf(round) })}`,
    "Trace",
  );
  const head = {
    title: `Result of ${round}`,
    section: "Results",
    actions: [trace, downloads(path, `result-${round}`)],
  };
  return participantPage(
    participant,
    head,
    region(async () => explained(await get(path))),
  );
}

function explained(result) {
  if (!result.explanations.length) return empty(result.summary);
  return [
    figures(
      { label: "Delivery", value: periodText(result) },
      { label: "Awarded", value: megawatts(awardedMw(result)) },
      { label: "Cost", value: dollars(result.amount) },
    ),
    !result.awards.length && notice("info", null, result.summary),
    result.explanations.map(pathPanel),
  ];
}

function pathPanel({ path, awarded_mw: mw, price, price_detail: why, steps }) {
  const title = `${path}: ${mw ? `${megawatts(mw)} at ${dollars(price)}` : "nothing won"}`;
  return panel(
    { title, about: why },
    table({
      label: `Steps on ${path}`,
      rows: steps,
      columns: [
        column.state("Outcome", "code"),
        column.money("Bid price", "price"),
        column.number("Bid MW", "mw"),
        column.number("Won MW", "awarded_mw"),
        { ...column.prose("Why", "detail"), kind: "prose.widest" },
      ],
    }),
  );
}
