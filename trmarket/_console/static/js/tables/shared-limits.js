// The shared limits in force, and what is free of them for a round.

import { defineLimit, sharesText, withdrawLimit } from "../actions/shared-limits.js";
import { is } from "../api/session.js";
import { words } from "../text/words.js";
import { column, table } from "../ui/table.js";

const shares = column.prose("Share of each path", (limit) => sharesText(limit.shares));

export const sharedLimitTable = (limits) =>
  table({
    label: "Shared limits",
    rows: limits,
    none: "No limit is shared by several paths.",
    columns: [
      column.text("Limit", "limit"),
      column.number("MW", "mw"),
      shares,
      is("operator") && column.controls((limit) => [defineLimit(limit), withdrawLimit(limit)]),
    ],
  });

export const freeLimitTable = (round, limits) =>
  table({
    label: `Shared limits of ${round}`,
    rows: limits,
    columns: [
      column.text("Shared limit", "limit"),
      column.text("Hours", ({ time_of_use: hours }) => words(hours)),
      column.text("MW free for this round", "mw"),
      shares,
    ],
  });
