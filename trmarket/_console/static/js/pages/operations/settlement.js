// Everything in settlement that may be waiting for the operator.

import { all } from "../../api/client.js";
import { assignmentTable, disagreementTable, invoiceTable } from "../../tables/settlement.js";
import { words } from "../../text/words.js";
import { choose } from "../../ui/fields.js";
import { filters } from "../../ui/form.js";
import { page, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";

const STATES = ["open", "overdue", "paid", "defaulted"].map((state) => [state, words(state)]);

export function settlementPage({ query }) {
  const list = (name, show, filter) =>
    region(async () => show(await all(`settlement/${name}`, filter), { everyone: true }));
  return page(
    {
      title: "Settlement",
      about:
        "Invoices, assignments and disagreements of every participant. Unfinished ones come first.",
    },
    panel(
      "Invoices",
      filters(query, [{ name: "status", label: "State", options: choose(STATES, "All") }]),
      list("invoices", invoiceTable, { status: query.status }),
    ),
    panel("Assignments", list("assignments", assignmentTable)),
    panel("Disagreements", list("disagreements", disagreementTable)),
  );
}
