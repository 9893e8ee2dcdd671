// Announcing auctions and changing their offers; advisories; the sandbox's clock.

import { get, post, put } from "../api/client.js";
import { clock, letDeadlinesFire, readClock } from "../api/clock.js";
import { Problem } from "../api/request.js";
import { dayText, momentText, periodText, wallTime } from "../text/time.js";
import { megawatts } from "../text/words.js";
import { action } from "../ui/action.js";
import { h } from "../ui/dom.js";
import { REASON } from "../ui/fields.js";
import { facts, link, notice, stack } from "../ui/layout.js";
import { auctionField } from "./choices.js";

const ANNOUNCEMENT = [
  {
    name: "term",
    label: "Term",
    options: [
      ["ST", "Short term: one month"],
      ["LT", "Long term: a year from a quarter's start"],
    ],
  },
  { name: "start", label: "First day of delivery", type: "day" },
  { name: "opens", label: "Window opens on", type: "day" },
  {
    name: "second",
    label: "Second round opens on",
    type: "day",
    optional: true,
    hint: "For a long-term auction.",
  },
  {
    name: "offers",
    label: "Paths",
    type: "prose",
    optional: true,
    placeholder: "ON-MICH 200\nON-NY",
    hint: "Each path, followed by MW to override its quantity by rule. Left empty, every path with a recorded capability.",
  },
  { name: "coupling", label: "Couple Michigan and New York", type: "checkbox", value: true },
];

function announcement({ term, start, opens, second, offers, coupling }) {
  return {
    auction: `${term}_${start.replaceAll("-", "")}`,
    opens: [opens, second].filter(Boolean),
    offers: offers && readOffers(offers),
    coupling,
  };
}

function readOffers(text) {
  const offers = new Map();
  let path = null;
  for (const word of text
    .toUpperCase()
    .split(/\s+|[,;](?!\d)/)
    .filter(Boolean)) {
    if (/^\d+$/.test(word) && path && offers.get(path) === null) offers.set(path, Number(word));
    else if (/^\w+-\w+$/.test(word) && !offers.has(word)) offers.set((path = word), null);
    else
      throw new Problem({
        status: 400,
        code: "bad_offers",
        detail: `Paths: “${word}” is neither a new path nor its whole MW.`,
      });
  }
  return Object.fromEntries(offers);
}

export const announceAuction = (style) =>
  action({
    label: "Announce an auction",
    style,
    fields: ANNOUNCEMENT,
    warning: "Every participant will see this",
    async confirm(values) {
      const { auction, opens, offers } = announcement(values);
      const schedule = await get("clearing/calendar/schedule", { auction, opens });
      const paths = Object.entries(offers ?? {}).map(
        ([path, mw]) => `${path} ${mw === null ? "by rule" : megawatts(mw)}`,
      );
      return stack(
        h(
          "p",
          null,
          `${auction} sells ${periodText(schedule)}: ${paths.join(", ") || "every path, by rule"}.`,
        ),
        facts({
          "Deposits due": dayText(schedule.rounds[0].deposits_due),
          "Last window closes": dayText(schedule.rounds.at(-1).closes),
          Invoice: dayText(schedule.invoice),
          "Payment due": dayText(schedule.payment_due),
        }),
        schedule.warnings.map(({ detail }) => h("p", null, detail)),
      );
    },
    async send(values) {
      const { auction, warnings } = await post("clearing/auctions", announcement(values));
      return [
        notice("good", null, link(`auctions/${auction}`, auction), " is announced."),
        warnings.map(({ detail }) => notice("warn", null, detail)),
      ];
    },
  });

export const overrideOffer = (auction, { path, override_mw: current }) =>
  action({
    label: "Override",
    title: `Override the offer on ${path}`,
    fields: [
      {
        name: "mw",
        label: "MW over all rounds",
        type: "whole",
        value: current,
        optional: true,
        hint: "Left empty, the quantity by rule.",
      },
      REASON,
    ],
    async send({ mw = null, reason }) {
      await put(`clearing/auctions/${auction}/offers/${path}`, { mw, reason });
      return `The offer on ${path} is revised.`;
    },
  });

export const postAdvisory = (style) =>
  action({
    label: "Post an advisory",
    style,
    fields: async () => [
      { name: "message", label: "Message", type: "prose" },
      { ...(await auctionField("None")), optional: true },
    ],
    confirm: ({ message }) => `Publish this to everyone: “${message}”`,
    async send(values) {
      await post("clearing/advisories", values);
      return "The advisory is posted.";
    },
  });

export const moveClock = () =>
  clock.sandbox &&
  action({
    label: "Move the clock",
    about: "Only a sandbox's clock can be moved, and only forward.",
    fields: () => [
      {
        name: "to",
        label: "Move to",
        type: "moment",
        value: wallTime(clock.now() + 86_400_000).slice(0, 16),
      },
    ],
    confirm: ({ to }) =>
      `Move to ${momentText(`${to}-05:00`)} EST. Every deadline on the way fires: windows close, rounds clear and invoices fall due.`,
    async send(values) {
      await post("clearing/clock/move", values);
      await letDeadlinesFire();
      await readClock();
      return `The clock is at ${momentText(clock.now())} EST.`;
    },
  });
