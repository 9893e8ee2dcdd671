// A month of auction dates: a grid on a wide screen, and a list on a narrow one.

import { clock } from "../../api/clock.js";
import {
  addDays,
  addMonths,
  dayOf,
  dayText,
  lastDay,
  monthText,
  weekday,
} from "../../text/time.js";
import { auctionOf } from "../../text/words.js";
import { h, show } from "../../ui/dom.js";
import { button, panel } from "../../ui/layout.js";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

export function calendarPanel(auctions) {
  const dates = auctions.filter(({ state }) => state !== "cancelled").flatMap(datesOf);
  const [title, grid] = [h("span", { "aria-live": "polite" }), h("ol.calendar")];
  let month = clock.today().slice(0, 7);

  function turn(months) {
    month = addMonths(month, months);
    show(title, monthText(month));
    const [first, last] = [`${month}-01`, lastDay(month)];
    const blanks = (count) =>
      Array.from({ length: count }, () => h("li.off.quiet", { "aria-hidden": "true" }));
    const days = Array.from({ length: Number(last.slice(8)) }, (_, index) => addDays(first, index));
    show(
      grid,
      WEEKDAYS.map((name) => h("li.weekday", { "aria-hidden": "true" }, name)),
      blanks(weekday(first)),
      days.map((day) =>
        cell(
          day,
          dates.filter((each) => each.day === day),
        ),
      ),
      blanks(6 - weekday(last)),
    );
  }

  turn(0);
  const actions = [
    button("Previous", () => turn(-1), "", { "aria-label": "Previous month" }),
    button("Next", () => turn(1), "", { "aria-label": "Next month" }),
  ];
  return panel({ title, actions }, grid);
}

function datesOf({
  auction,
  rounds,
  report_on: report,
  invoice_on: invoice,
  payment_due: payment,
}) {
  const ofRound = ({ round, deposits_due: deposits, opens_at: opens, closes_at: closes }) => [
    { day: deposits, name: round, what: "Deposits due", tone: "warn" },
    { day: dayOf(opens), name: round, what: "Window opens", tone: "info" },
    { day: dayOf(closes), name: round, what: "Window closes", tone: "info" },
  ];
  return [
    { day: report, name: auction, what: "Pre-auction report", tone: "" },
    ...rounds.filter(({ state }) => state !== "cancelled").flatMap(ofRound),
    { day: invoice, name: auction, what: "Invoice", tone: "" },
    { day: payment, name: auction, what: "Payment due", tone: "warn" },
  ];
}

function cell(day, dates) {
  const today = day === clock.today();
  const styles = [
    today && "today",
    weekday(day) % 6 === 0 && "off",
    !dates.length && !today && "quiet",
  ];
  const entry = ({ name, what, tone }) =>
    h(`a.badge.${tone}`, { href: `#/auctions/${auctionOf(name)}` }, h("b", null, what), " ", name);
  return h(
    ["li", ...styles.filter(Boolean)].join("."),
    { "aria-current": today && "date" },
    h(
      "time.muted",
      { datetime: day },
      h("span.short", null, Number(day.slice(8))),
      h("span.long", null, dayText(day)),
      today && " · Today",
    ),
    dates.map(entry),
  );
}
