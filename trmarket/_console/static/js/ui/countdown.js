// Time left until a moment on the market's clock.

import { clock } from "../api/clock.js";
import { durationText, momentText } from "../text/time.js";
import { h } from "./dom.js";
import { refresh } from "./states.js";

// The deadline's own work, such as clearing, takes a moment to show. If it still does not, the new
// countdown starts at zero, and the page is reloaded again.
const SETTLE_MS = 2000;

const left = (moment) => Date.parse(moment) - clock.now();

export function countdown(moment) {
  if (!clock.known) return momentText(moment);
  const text = durationText(left(moment));
  return h("time", { datetime: moment, role: "timer", "data-running": true }, text);
}

export function tickCountdowns() {
  for (const element of document.querySelectorAll("time[data-running]")) {
    element.textContent = durationText(left(element.dateTime));
    if (left(element.dateTime) > 0) continue;
    element.removeAttribute("data-running");
    setTimeout(refresh, SETTLE_MS);
  }
}

/** A headline figure for a round whose window is open or still to open. */
export function windowFigure(round) {
  const open = (round.state ?? round.phase) === "open";
  const moment = open ? round.closes_at : round.opens_at;
  return {
    label: open ? "Window closes in" : "Window opens in",
    value: countdown(moment),
    note: `${momentText(moment)} EST`,
  };
}
