// Tables of deposits and refunds.

import { DEPOSIT_KINDS, depositActions } from "../actions/deposits.js";
import { refundActions } from "../actions/refunds.js";
import { is } from "../api/session.js";
import { dollars, isPositive } from "../text/money.js";
import { dayOf, dayText } from "../text/time.js";
import { h } from "../ui/dom.js";
import { badge, link } from "../ui/layout.js";
import { column, table, twoLines } from "../ui/table.js";

const kind = column.text("Kind", (each) => DEPOSIT_KINDS[each.kind]);

export function depositTable(deposits) {
  const kindAndTerms = (each) => [
    DEPOSIT_KINDS[each.kind],
    [
      each.expires_on && `Expires on ${dayText(each.expires_on)}`,
      each.return_excess && "Excess goes back",
      each.return_after_payment && "Goes back after payment",
    ].map((term) => term && h("small", null, term)),
  ];
  const correction = ({ amount, reason, corrected_at: at }) =>
    h(
      "div",
      null,
      twoLines(
        `${isPositive(amount) ? `To ${dollars(amount)}` : "Voided"} on ${dayText(dayOf(at))}`,
        reason,
      ),
    );
  return table({
    label: "Deposits",
    rows: deposits.toReversed(),
    none: "No deposit is recorded.",
    columns: [
      column.text("Received", (each) => twoLines(dayText(each.received_on), each.deposit_id)),
      column.text("Kind", kindAndTerms),
      column.prose("Reference", ({ reference, bank }) => twoLines(reference ?? "—", bank)),
      column.money("First amount", "first_amount"),
      deposits.some(({ corrections }) => corrections.length) &&
        column.prose("Corrections", ({ corrections }) =>
          corrections.length ? corrections.map(correction) : null,
        ),
      column.money("Left", "left"),
      is("operator") && column.controls(depositActions),
    ],
  });
}

export function refundTable(refunds) {
  const state = ({ status, to_send: toSend, sent_on: day }) =>
    twoLines(
      badge(toSend ? "to_send" : status),
      status === "paid" && day && `Sent on ${dayText(day)}`,
    );
  return table({
    label: "Refunds",
    rows: refunds.toReversed(),
    none: "No refund has been requested.",
    columns: [
      column.moment("Requested", "requested_at"),
      kind,
      column.text("State", state),
      column.prose("Reason or reference", ({ reason, reference }) => reason ?? reference),
      column.money("Amount", "amount"),
      is("operator") && column.controls(refundActions),
    ],
  });
}

export function refundsToSendTable(refunds) {
  const whose = ({ participant, participant_owes: owed }) =>
    twoLines(
      link(`participants/${participant}/deposit`, participant),
      isPositive(owed) && `Owes ${dollars(owed)}, which cancelling would lower`,
    );
  return table({
    label: "Refunds to send",
    rows: refunds,
    none: "No refund is waiting to be sent.",
    columns: [
      column.text("Participant", whose),
      column.text("Refund", "refund_id"),
      column.moment("Requested", "requested_at"),
      kind,
      column.money("Amount", "amount"),
      is("operator") && column.controls(refundActions),
    ],
  });
}
