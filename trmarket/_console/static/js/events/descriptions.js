// An event in a sentence.

import { dollars } from "../text/money.js";
import { dayText, momentText, monthText, periodText } from "../text/time.js";
import { megawatts, plural, words } from "../text/words.js";

const MOST_FIELDS = 4;

export const nameOf = (event) => event.type.split(".").at(-1);
export const logOf = (event) => event.type.split(".")[1];

const list = (items, describe) => items.map(describe).join(", ");
const byPath = (values, format) =>
  list(Object.entries(values), ([path, value]) => `${path} ${format(value)}`);
const steps = (each) => list(each, ({ mw, price }) => `${megawatts(mw)} at ${dollars(price)}`);
const sealed = (round) => `${round}: contents withheld`;
const windowTimes = (data) =>
  `${data.round}: ${momentText(data.opens_at)} to ${momentText(data.closes_at)}`;
const offered = ({ round, offers }) =>
  `${round}: ${list(offers, ({ path, mw }) => `${path} ${megawatts(mw)}`)}`;

const DESCRIPTIONS = {
  AuctionAnnounced: (data) => `${data.auction} sells ${periodText(data)}`,
  AuctionCompleted: (data) => `${data.auction}: payment is due on ${dayText(data.payment_due)}`,
  AdvisoryPosted: ({ message }) => message,
  ClockMoved: ({ to }) => `To ${momentText(to)}`,
  RoundOffered: offered,
  OffersPosted: offered,
  WindowScheduled: windowTimes,
  WindowMoved: windowTimes,
  BidAccepted: ({ round, bid }) =>
    bid ? `${round}, ${bid.path}: ${steps(bid.steps)}` : sealed(round),
  BidDeleted: ({ round, bid }) => (bid ? `${round}, ${bid.path}` : sealed(round)),
  BidRejected: ({ round, faults }) =>
    faults ? `${round}: ${plural(faults.length, "fault")}. ${faults[0].detail}` : sealed(round),
  BookSealed: ({ round, size }) => `${round}: ${plural(size, "bid")}`,
  RoundCleared: ({ round, results }) =>
    `${round}: ${list(results, ({ path, price }) => `${path} ${price ? dollars(price) : "unsold"}`)}`,
  RightsAwarded: ({ round, awards }) =>
    `${round}: ${list(awards, (award) => `${award.path} ${steps([award])}`) || "nothing won"}`,
  ParticipantRegistered: ({ name }) => name,
  KeyIssued: ({ role, label }) => `${words(role)} key “${label}”`,
  DepositRecorded: ({ kind, amount }) =>
    `${dollars(amount)} ${kind === "cash" ? "in cash" : "by letter of credit"}`,
  DepositApplied: ({ awards, cash_applied: cash, held }) =>
    `Awards of ${dollars(awards)}: ${dollars(cash)} taken from cash, ${dollars(held)} held against letters`,
  DepositForfeited: ({ from_cash: cash, from_letters: letters, still_owed: owed }) =>
    `${dollars(cash)} from cash, ${dollars(letters)} from letters, ${dollars(owed)} still owed`,
  DefaultDeclared: ({ auction, reason }) => `${auction} is revoked: ${reason}`,
  HoldReleased: ({ auction }) => `Nothing is held for ${auction} any more`,
  PurchaseOpened: ({ auction, awards }) => `${auction}: awards of ${dollars(awards)}`,
  StatementIssued: ({ statement, total }) => `${statement}: ${dollars(total)}`,
  InvoiceIssued: ({ invoice, amount, payer, due_on: due }) =>
    `${invoice}: ${dollars(amount)} from the ${payer}, due on ${dayText(due)}`,
  PaymentRecorded: ({ invoice, amount, value_date: day }) =>
    `${invoice}: ${dollars(amount)}, dated ${dayText(day)}`,
  InvoiceOverdue: ({ invoice, owed }) => `${invoice}: ${dollars(owed)} owed`,
  InvoicePaid: ({ invoice, on_time: onTime }) => `${invoice}, ${onTime ? "on time" : "late"}`,
  PurchasePaid: ({ auction, on_time: onTime }) => `${auction}, ${onTime ? "on time" : "late"}`,
  RightsIssued: (data) => `${periodText(data)}: ${byPath(data.mw, megawatts)}`,
  PayoutsAccrued: ({ month, changes }) => `${monthText(month)}: ${byPath(changes, dollars)}`,
  MonthBalanced: ({ month, account_balance: balance }) =>
    `${monthText(month)}: the account holds ${dollars(balance)}`,
};

export function describe(event) {
  return (DESCRIPTIONS[nameOf(event)] ?? firstFields)(event.data) || event.subject;
}

function firstFields(data) {
  const simple = Object.entries(data).filter(
    ([name, value]) => name !== "participant" && typeof value !== "object" && value !== false,
  );
  const brief = (value) => (/^[0-9a-f]{24,}$/.test(value) ? `${value.slice(0, 8)}…` : value);
  return simple
    .slice(0, MOST_FIELDS)
    .map(([name, value]) => `${words(name)} ${brief(value)}`)
    .join(" · ");
}
