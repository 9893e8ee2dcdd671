// Payments, defaults and disagreements.

import { post } from "../api/client.js";
import { dollars, isPositive } from "../text/money.js";
import { dayText } from "../text/time.js";
import { unique } from "../text/words.js";
import { action } from "../ui/action.js";
import { choose, REASON } from "../ui/fields.js";

export function invoiceActions(details) {
  const { participant, invoice, status, subject, payer, owed } = details;
  if (!["open", "overdue"].includes(status)) return [];
  const path = `settlement/participants/${participant}/invoices/${invoice}`;
  const late = status === "overdue" && subject === "purchase";
  return [
    isPositive(owed) &&
      action({
        label: "Record payment",
        title: `Record payment of ${invoice}, ${payer === "operator" ? "to" : "from"} ${participant}`,
        fields: [
          { name: "amount", label: "Amount", type: "money", value: owed },
          {
            name: "value_date",
            label: "Value date",
            type: "day",
            optional: true,
            hint: "The day the bank moved the money. Today, unless given.",
          },
          { name: "reference", label: "Reference", optional: true },
        ],
        confirm: ({ amount, value_date: day }) =>
          `Record ${dollars(amount)} against ${dollars(owed)} owed, dated ${day ? dayText(day) : "today"}.`,
        async send(values) {
          const after = await post(`${path}/payments`, values);
          return `The payment is recorded, and the invoice is ${after.status}.`;
        },
      }),
    late &&
      !details.delay_waived &&
      action({
        label: "Waive delay",
        title: `Waive delay of ${participant} on ${invoice}`,
        fields: [REASON],
        confirm: () => "Money dated after the due date will pay for this purchase.",
        async send(values) {
          await post(`${path}/waive-delay`, values);
          return "The delay is waived.";
        },
      }),
    late &&
      action({
        label: "Declare default",
        title: `Declare default of ${participant} on ${invoice}`,
        style: "danger",
        fields: [REASON],
        confirm: () =>
          `${participant} loses all its awards in ${invoice}, forfeits from its deposit, and gets a lower limit.`,
        async send(values) {
          await post(`${path}/declare-default`, values);
          return `${participant} is in default on ${invoice}.`;
        },
      }),
  ];
}

export const fileDisagreement = ({ participant, statement, lines }) =>
  action({
    label: "Disagree",
    title: `Disagree with ${statement}`,
    roles: ["trader"],
    fields: [
      {
        name: "path",
        label: "Line",
        options: choose(unique(lines.map(({ path }) => path)), "The whole statement"),
        optional: true,
      },
      REASON,
      { name: "claimed", label: "Amount claimed", type: "money", optional: true },
    ],
    async send(values) {
      await post(`settlement/participants/${participant}/disagreements`, { statement, ...values });
      return "Your notice of disagreement is filed.";
    },
  });

export const resolveDisagreement = ({ participant, disagreement, statement, status, reason }) =>
  status === "open" &&
  action({
    label: "Resolve",
    title: `Resolve the notice of ${participant} on ${statement}`,
    about: reason,
    fields: [
      {
        name: "outcome",
        label: "Outcome",
        options: choose([
          ["upheld", "Upheld"],
          ["rejected", "Rejected"],
        ]),
      },
      { name: "resolution", label: "Resolution", type: "prose" },
      {
        name: "adjustment",
        label: "Adjustment",
        type: "money",
        optional: true,
        hint: "Owed to the participant, beyond what correcting a price or outage gives it.",
      },
    ],
    confirm: ({ outcome, adjustment }) =>
      `The notice is ${outcome}, with ${adjustment ? dollars(adjustment) : "nothing"} added to the next monthly invoice.`,
    async send(values) {
      await post(
        `settlement/participants/${participant}/disagreements/${disagreement}/resolve`,
        values,
      );
      return `The notice is ${values.outcome}.`;
    },
  });
