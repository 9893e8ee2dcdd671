// Typing a bid, and uploading a portfolio. Both can be tried as a dry run, which records nothing.

import { send } from "../../api/client.js";
import { is } from "../../api/session.js";
import { dollars, isNegative, typedNumber } from "../../text/money.js";
import { megawatts, plural } from "../../text/words.js";
import { h, show } from "../../ui/dom.js";
import { downloadButton } from "../../ui/downloads.js";
import { choose, field, readFields } from "../../ui/fields.js";
import { faultTable, form, refusal } from "../../ui/form.js";
import { button, facts, notice, panel, row, stack } from "../../ui/layout.js";
import { warningNotice } from "../../ui/review.js";
import { refresh } from "../../ui/states.js";

const ON_BEHALF = {
  name: "reason",
  label: "Why you act for the participant",
  hint: "It is recorded with the bid.",
};
const FILE = {
  name: "file",
  label: "Portfolio file",
  type: "file",
  hint: "A CSV file or a workbook with the columns path, price and mw, such as the template. It can also have side and time_of_use.",
};

const SIDE = {
  name: "side",
  label: "Side",
  options: choose([
    ["buy", "Buy, at no more than these prices"],
    ["sell", "Sell, at no less than these prices"],
  ]),
};

/** `saleable` has, by product, the MW that the participant can offer for sale. */
export function bidEditor(roundPath, { offers, resale }, saleable) {
  const options = offers.map(({ path, mw, reserve_price: reserve }) => {
    const own = saleable.get(path) ? ` · you can sell ${megawatts(saleable.get(path))}` : "";
    return [path, `${path} · ${megawatts(mw)} offered · reserve ${dollars(reserve)}${own}`];
  });
  const steps = stepList();
  const entry = entryForm(
    "Submit bid",
    [
      field({ name: "path", label: "Path", options: choose(options) }),
      resale && field(SIDE),
      steps.element,
    ],
    (element, query) => {
      const { path, side } = element.elements;
      const bid = { path: path.value, side: side?.value, steps: steps.read() };
      return send({ path: `${roundPath}/portfolio`, body: { bids: [bid] }, query });
    },
  );
  return {
    element: panel(
      {
        title: "Enter a bid",
        about: "Prices are per MW for the whole period. Each step has its own MW.",
      },
      entry,
    ),
    edit(bid) {
      entry.elements.path.value = bid.path;
      if (resale) entry.elements.side.value = bid.side ?? "buy";
      steps.set(bid.sell_steps ?? bid.steps);
      entry.elements.path.focus();
    },
  };
}

export function bidUpload(roundPath, round) {
  const upload = (element, query) =>
    send({ path: `${roundPath}/portfolio/file`, file: element.elements.file.files[0], query });
  const about = "All or nothing. Bids on paths that the file leaves out stay as they are.";
  const template = (format) =>
    downloadButton(
      `Template (${format.toUpperCase()})`,
      `${roundPath}/template`,
      `template-${round}.${format}`,
      { format },
    );
  return panel(
    { title: "Upload a portfolio", about, actions: is("trader") && ["xlsx", "csv"].map(template) },
    entryForm("Submit file", field(FILE), upload, { reviewsWarnings: true }),
  );
}

function stepList() {
  const rows = stack();
  const read = () =>
    [...rows.children].map((each) => {
      const [price, mw] = [...each.querySelectorAll("input")].map((input) =>
        typedNumber(input.value),
      );
      return { price, mw };
    });

  function set(steps, focusOn) {
    show(
      rows,
      steps.map(({ price, mw }, index) =>
        h(
          "div.step",
          null,
          field({
            name: `price-${index}`,
            label: `Price of step ${index + 1}`,
            type: "money",
            value: price,
          }),
          field({
            name: `mw-${index}`,
            label: `MW of step ${index + 1}`,
            type: "whole",
            value: mw,
          }),
          button("Remove", () => set(read().toSpliced(index, 1), Math.max(index - 1, 0)), "", {
            disabled: steps.length === 1,
            "aria-label": `Remove step ${index + 1}`,
          }),
        ),
      ),
    );
    rows.children[focusOn]?.querySelector("input").focus();
    rows.dispatchEvent(new Event("input", { bubbles: true }));
  }

  set([{}]);
  const add = button("Add a step", () => set([...read(), {}], rows.children.length), "link");
  return { element: [rows, row(add)], read, set };
}

// The dry run comes first, so that Enter in a field checks a bid and never places it.
// With `reviewsWarnings`, a trader's bids are placed only once their warnings have been shown.
function entryForm(verb, content, submit, { reviewsWarnings } = {}) {
  const onBehalf = is("operator") ? [ON_BEHALF] : [];
  const check =
    is("trader") &&
    h("button", { type: "submit", "aria-label": `Dry run of ${verb.split(" ")[1]}` }, "Dry run");
  const confirm = h("button.primary", { type: "submit" }, "Confirm");
  return form({
    content: [content, onBehalf.map(field)],
    buttons: [check, h("button.primary", { type: "submit" }, verb)],
    async send(element, submitter) {
      const dryRun = submitter === check;
      if (reviewsWarnings && check && !dryRun && submitter !== confirm) {
        const trial = await submit(element, { dry_run: true });
        if (trial.accepted && trial.warnings.length)
          return stack(dryRunOutcome(trial), row(confirm));
      }
      const answer = await submit(element, { ...readFields(element, onBehalf), dry_run: dryRun });
      if (dryRun) return dryRunOutcome(answer);
      await refresh();
      return stack(
        notice(
          "good",
          "Accepted",
          `${plural(answer.receipts.length, "bid")} recorded, with signed receipts.`,
        ),
        warningNotice(answer),
        standingAfter(answer),
      );
    },
    refused(error, element) {
      if (error.code !== "bid_rejected") return refusal(error, element);
      refresh();
      return faulty("Rejected", "Earlier bids stand.", error.figures);
    },
  });
}

function dryRunOutcome(answer) {
  if (!answer.accepted) return faulty("This would be rejected", "Nothing was submitted.", answer);
  return stack(
    notice("info", "This would be accepted", "Nothing was submitted yet."),
    warningNotice(answer),
    standingAfter(answer),
  );
}

function faulty(title, consequence, answer) {
  return stack(
    notice("bad", title, `${plural(answer.faults.length, "fault")}. ${consequence}`),
    faultTable(answer.faults),
    warningNotice(answer),
    // The figures leave out faulty rows, so they only help when the limit itself is the trouble.
    answer.headroom && isNegative(answer.headroom) && standingAfter(answer),
  );
}

function standingAfter({ limit, exposure, headroom }) {
  return (
    limit &&
    facts({
      Limit: dollars(limit),
      "Exposure with it": dollars(exposure),
      "Headroom left": dollars(headroom),
    })
  );
}
