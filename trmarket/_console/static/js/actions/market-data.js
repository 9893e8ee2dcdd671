// Loading prices and flows, and recording outages.

import { post, upload } from "../api/client.js";
import { dayText } from "../text/time.js";
import { plural } from "../text/words.js";
import { action } from "../ui/action.js";
import { REASON } from "../ui/fields.js";
import { notice } from "../ui/layout.js";
import { pathField } from "./choices.js";

function load(what, about, more) {
  return action({
    label: `Load ${what}`,
    about,
    fields: [{ name: "file", label: "File", type: "file" }, more],
    warning: "This settles money",
    confirm: ({ file }) =>
      `The days in ${file.name} are settled at once. A later correction gives adjustments.`,
    async send({ file, ...options }) {
      const result = await upload(`settlement/${what}`, file, options);
      if (result.already_loaded)
        return notice("info", null, "This file was loaded before, so nothing changed.");
      const covers = `It covers ${plural(result.days, "day")}, ${dayText(result.start)} to ${dayText(result.end)}, and had news of ${result.days_loaded}.`;
      return [
        notice("good", `${file.name} is loaded`, covers),
        result.warnings.map((warning) => notice("warn", null, warning)),
      ];
    },
  });
}

export const loadPrices = () =>
  load("prices", "IESO's day-ahead intertie report, or a table of date, hour, zone and price.", {
    name: "administered",
    label: "These are administered prices, which replace the market's",
    type: "checkbox",
  });

export const loadFlows = () =>
  load(
    "flows",
    "IESO's intertie schedule and flow report, or a table of date, hour, zone, imports and exports.",
  );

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
    async send(values) {
      await post("settlement/outages", values);
      return `The outage on ${values.path} is recorded.`;
    },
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
        async send(values) {
          await post(`settlement/outages/${outage}/end`, values);
          return "The outage is ended.";
        },
      }),
    action({
      label: "Withdraw",
      title: `Withdraw the outage on ${path}`,
      fields: [REASON],
      confirm: () => "Its hours pay after all, and days that are settled get adjustments.",
      async send(values) {
        await post(`settlement/outages/${outage}/withdraw`, values);
        return "The outage is withdrawn.";
      },
    }),
  ];
}
