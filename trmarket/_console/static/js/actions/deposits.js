// Deposits, refunds and limits.

import { post, put } from "../api/client.js";
import { dollars, isPositive } from "../text/money.js";
import { dayText } from "../text/time.js";
import { action } from "../ui/action.js";
import { notice } from "../ui/layout.js";
import { participantField } from "./choices.js";

export const DEPOSIT_KINDS = { cash: "Cash", letter: "Letter of credit" };

export const recordDeposit = (known) =>
  action({
    label: "Record a deposit",
    fields: async () => [
      !known && (await participantField()),
      { name: "kind", label: "Kind", options: Object.entries(DEPOSIT_KINDS) },
      { name: "amount", label: "Amount", type: "money" },
      {
        name: "received_on",
        label: "Received on",
        type: "day",
        optional: true,
        hint: "Today, unless given.",
      },
      { name: "bank", label: "Bank", optional: true, hint: "Needed for a letter of credit." },
      { name: "reference", label: "Reference", optional: true },
      { name: "return_excess", label: "Return unused cash after the auction", type: "checkbox" },
    ],
    confirm: ({ participant = known, kind, amount, received_on: day }) =>
      `Record ${dollars(amount)} (${DEPOSIT_KINDS[kind].toLowerCase()}) from ${participant}, received ${day ? `on ${dayText(day)}` : "today"}.`,
    async send({ participant = known, ...deposit }) {
      const { amount, too_late_for: late } = await post(
        `deposits/participants/${participant}/deposits`,
        deposit,
      );
      const recorded = `${dollars(amount)} is recorded for ${participant}.`;
      return late.length
        ? notice("warn", recorded, `It came too late to count for ${late.join(", ")}.`)
        : recorded;
    },
  });

export function requestRefund({ participant, deposits }) {
  const letters = deposits.filter(({ kind, amount }) => kind === "letter" && isPositive(amount));
  const options = letters.map(({ deposit_id: id, amount, bank }) => [
    id,
    `${dollars(amount)} from ${bank}`,
  ]);
  return action({
    label: "Request a refund",
    roles: ["operator", "trader"],
    about: "Nothing leaves while it backs a live bid or an unpaid award.",
    fields: [
      { name: "cash", label: "Cash", type: "money", optional: letters.length > 0 },
      letters.length && {
        name: "letter",
        label: "Or a letter of credit",
        options: [["", "None"], ...options],
        optional: true,
      },
    ],
    confirm: ({ cash }) =>
      `Take ${cash ? dollars(cash) : "the letter of credit"} out of the deposit of ${participant}. Its limit falls.`,
    async send(values) {
      await post(`deposits/participants/${participant}/refunds`, values);
      return "The refund is requested.";
    },
  });
}

export const setOwnLimit = ({ participant, own_limit: current }) =>
  action({
    label: "Set own limit",
    roles: ["trader"],
    about: "A guard against mistakes. It can only lower the limit that the deposit gives.",
    fields: [
      {
        name: "own_limit",
        label: "Own limit",
        type: "money",
        value: current,
        optional: true,
        hint: "Leave it empty to remove it.",
      },
    ],
    async send({ own_limit: limit = null }) {
      await put(`bids/participants/${participant}/own-limit`, { own_limit: limit });
      return limit === null ? "Your own limit is removed." : `Your own limit is ${dollars(limit)}.`;
    },
  });
