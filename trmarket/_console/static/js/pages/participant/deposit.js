import { DEPOSIT_KINDS, recordDeposit, requestRefund } from "../../actions/deposits.js";
import { all, get } from "../../api/client.js";
import { dollars, isPositive } from "../../text/money.js";
import { figures, notice, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";
import { column, table } from "../../ui/table.js";
import { participantPage } from "./frame.js";

const kind = column.text("Kind", (each) => DEPOSIT_KINDS[each.kind]);

export function depositPage({ participant }) {
  const home = `deposits/participants/${participant}`;
  return participantPage(
    participant,
    {
      title: "Deposit",
      about: "The bidding limit is a multiple of the deposit's book value.",
      actions: recordDeposit(participant),
    },
    region(async () => accountPanels(await get(`${home}/account`))),
    panel(
      "Refunds",
      region(async () => refundTable(await all(`${home}/refunds`))),
    ),
  );
}

function accountPanels(account) {
  return [
    isPositive(account.forfeit_owed) &&
      notice(
        "bad",
        null,
        `A forfeit of ${dollars(account.forfeit_owed)} is owed. The limit is zero until it is paid.`,
      ),
    account.cash_only &&
      notice("warn", null, "The operator requires cash, so letters of credit count for nothing."),
    figures(
      { label: "Cash", value: dollars(account.cash) },
      {
        label: "Letters of credit",
        value: dollars(account.letters),
        note: `${dollars(account.held)} held against awards`,
      },
      { label: "Book value", value: dollars(account.book_value) },
      { label: "Limit", value: dollars(account.limit), note: `Multiplier ${account.multiplier}` },
    ),
    panel(
      { title: "Deposits", actions: account.deposits.length > 0 && requestRefund(account) },
      table({
        label: "Deposits",
        rows: account.deposits.toReversed(),
        none: "Nothing is on deposit.",
        columns: [
          column.day("Received", "received_on"),
          kind,
          column.prose("Bank", "bank"),
          column.money("Left", "amount"),
        ],
      }),
    ),
    panel(
      "Applied to awards",
      table({
        label: "Applied to awards",
        rows: account.purchases.toReversed(),
        none: "Nothing has been taken for awards.",
        columns: [
          column.text("Auction", "auction"),
          column.state("State", "status"),
          column.money("Awards", "awards"),
          column.money("Cash applied", "cash_applied"),
          column.money("Held", "held"),
          column.money("Forfeited", "forfeited"),
        ],
      }),
    ),
  ];
}

function refundTable(refunds) {
  return table({
    label: "Refunds",
    rows: refunds.toReversed(),
    none: "No refund has been requested.",
    columns: [
      column.moment("Requested", "requested_at"),
      kind,
      column.state("State", "status"),
      column.prose("Reason", "reason"),
      column.money("Amount", "amount"),
    ],
  });
}
