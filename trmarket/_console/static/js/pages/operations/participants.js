import { allOwed } from "../../actions/debts.js";
import { recordDeposit } from "../../actions/deposits.js";
import {
  changeAuthorisation,
  registerParticipant,
  renameParticipant,
} from "../../actions/participants.js";
import { all } from "../../api/client.js";
import { is } from "../../api/session.js";
import { refundsToSendTable } from "../../tables/deposits.js";
import { dollars, isPositive } from "../../text/money.js";
import { badge, link, page, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";
import { column, table, twoLines } from "../../ui/table.js";

export function participantsPage() {
  return page(
    {
      title: "Participants",
      about: "Open one for its results, holdings, invoices and statements.",
      actions: [recordDeposit(), registerParticipant("primary")],
    },
    panel("Deposits and limits", region(participantTable)),
    panel(
      {
        title: "Refunds to send",
        about: "These are agreed, and have left the deposit. Record each one once it is sent.",
      },
      region(async () => refundsToSendTable(await all("deposits/refunds-to-send"))),
    ),
  );
}

async function participantTable() {
  const [participants, accounts] = await Promise.all([
    all("deposits/participants"),
    all("deposits/accounts"),
  ]);
  const accountOf = new Map(accounts.map((account) => [account.participant, account]));
  return table({
    label: "Participants",
    rows: participants.map((each) => ({ ...accountOf.get(each.participant), ...each })),
    none: "No participant is registered yet.",
    pageSize: 100,
    columns: [
      column.prose("Participant", ({ participant, name }) =>
        twoLines(link(`participants/${participant}`, participant), name),
      ),
      column.text("State", (each) =>
        twoLines(
          badge(each.authorised_at ? "active" : "suspended"),
          isPositive(allOwed(each)) && `Owes ${dollars(allOwed(each))}`,
        ),
      ),
      column.money("Cash", "cash"),
      column.money("Letters of credit", "letters"),
      column.number("Multiplier", "multiplier"),
      column.money("Limit", "limit"),
      is("operator") &&
        column.controls((each) => [renameParticipant(each), changeAuthorisation(each)]),
    ],
  });
}
