// What the operator can do when a round does not go to plan.

import { wallTime } from "../text/time.js";
import { action, FINAL } from "../ui/action.js";
import { REASON } from "../ui/fields.js";

/** The actions that fit a round's state. */
export function roundActions(details) {
  const { round, state, held } = details;
  if (["cleared", "cancelled"].includes(state)) return [];

  const step = (label, route, outcome, more) =>
    action({
      label,
      title: `${label} ${round}`,
      fields: [REASON],
      warning: FINAL,
      write: route,
      done: () => `${round} is ${outcome}.`,
      ...more,
    });

  const inClearing = `clearing/rounds/${round}`;
  return [
    ["scheduled", "open", "suspended"].includes(state) && moveWindow(details),
    state === "suspended" &&
      step("Accept", `bids/rounds/${round}/accept`, "accepted", {
        confirm: () => "The book is sealed in spite of the downtime, and never reopens.",
      }),
    state === "failed" && step("Retry", `${inClearing}/retry`, "being cleared again"),
    held &&
      step("Release", `${inClearing}/release`, "released", {
        confirm: () =>
          "If the book is sealed, the round clears at once and its awards are binding.",
      }),
    !held &&
      state !== "failed" &&
      step("Hold", `${inClearing}/hold`, "held", {
        about: "The window still closes and the book is sealed, but clearing waits for you.",
      }),
    step("Cancel round", `${inClearing}/cancel`, "cancelled", {
      style: "danger",
      confirm: () => `Every bid in ${round} is void, and nothing is awarded.`,
    }),
  ];
}

function moveWindow({ round, state, opens_at: opens, closes_at: closes }) {
  const label = state === "scheduled" ? "Move" : "Extend";
  const moment = (name, text, value) => ({
    name,
    label: text,
    type: "moment",
    value: wallTime(value).slice(0, 16),
  });
  return action({
    label,
    title: `${label} ${round}`,
    about: "Participants get an advisory with your reason.",
    fields: [
      state === "scheduled" && moment("opens_at", "Opens", opens),
      moment("closes_at", "Closes", closes),
      REASON,
    ],
    write: `bids/rounds/${round}/move`,
    done: () => `The window of ${round} is changed.`,
  });
}
