// Recording, ending and withdrawing outages.

import { action } from "../ui/action.js";
import { REASON } from "../ui/fields.js";
import { pathField } from "./choices.js";

export const recordOutage = () =>
  action({
    label: "Record an outage",
    about: "Payouts stop from the hour after it begins, through the hour in which it ends.",
    fields: async () => [
      await pathField(),
      { name: "start", label: "Start", type: "moment" },
      {
        name: "end",
        label: "End",
        type: "moment",
        optional: true,
        hint: "Leave it empty while the outage lasts.",
      },
      {
        name: "capability_mw",
        label: "MW left",
        type: "whole",
        value: 0,
        hint: "Above zero it is a derating, which stops no payout.",
      },
      { ...REASON, optional: true },
    ],
    write: "settlement/outages",
    done: ({ path }) => `The outage on ${path} is recorded.`,
  });

export function outageActions({ outage, path, end, withdrawn }) {
  if (withdrawn) return [];
  return [
    !end &&
      action({
        label: "End",
        title: `End the outage on ${path}`,
        fields: [
          {
            name: "end",
            label: "Ended at",
            type: "moment",
            optional: true,
            hint: "Now, unless given.",
          },
        ],
        write: `settlement/outages/${outage}/end`,
        done: () => "The outage is ended.",
      }),
    action({
      label: "Withdraw",
      title: `Withdraw the outage on ${path}`,
      fields: [REASON],
      confirm: () => "Its hours pay after all, and days that are settled get adjustments.",
      write: `settlement/outages/${outage}/withdraw`,
      done: () => "The outage is withdrawn.",
    }),
  ];
}
