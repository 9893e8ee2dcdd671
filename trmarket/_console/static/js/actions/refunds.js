// Asking for a refund, and what the operator does once it is agreed.

import { dollars, isPositive } from "../text/money.js";
import { action } from "../ui/action.js";
import { REASON } from "../ui/fields.js";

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
    write: `deposits/participants/${participant}/refunds`,
    done: () => "The refund is requested.",
  });
}

export function refundActions(refund) {
  const { participant, refund_id: id, status, amount, sent_on: sentOn, reference } = refund;
  if (status !== "paid") return [];
  const path = `deposits/participants/${participant}/refunds/${id}`;
  const name = `refund ${id} of ${dollars(amount)} to ${participant}`;
  return [
    action({
      label: sentOn ? "Correct sending" : "Record as sent",
      title: `${sentOn ? "Correct sending of" : "Record as sent:"} ${name}`,
      fields: [
        {
          name: "sent_on",
          label: "Sent on",
          type: "day",
          value: sentOn,
          optional: true,
          hint: "Today, unless given.",
        },
        { name: "reference", label: "Reference", value: reference, optional: true },
      ],
      write: `${path}/sent`,
      done: () => "The refund is recorded as sent.",
    }),
    action({
      label: "Cancel",
      title: `Cancel ${name}`,
      about: "Only for a refund that was never sent, or that has come back.",
      fields: [REASON],
      write: `${path}/cancel`,
      done: () => "The refund is cancelled, and is back in the deposit.",
    }),
  ];
}
