// Tables. A column is `{ title, cell(row), kind }`, usually made by one of `column`'s functions.

import { get } from "../api/client.js";
import { cents, dollars } from "../text/money.js";
import { dayText, momentText, periodText } from "../text/time.js";
import { count } from "../text/words.js";
import { h, show } from "./dom.js";
import { badge, button, muted, row } from "./layout.js";
import { empty, explain, toast } from "./states.js";

/** `value` is a field's name, or a function of the row. */
const columnOf = (kind, format) => (title, value) => ({
  title,
  kind,
  cell: (item) => format(typeof value === "function" ? value(item) : item[value]),
});

export const column = {
  text: columnOf("", (value) => value ?? "—"),
  prose: columnOf("prose", (value) => value ?? "—"),
  number: columnOf("number", count),
  money: columnOf("number", dollars),
  /** Debit or credit: the side that is not used stays blank. */
  side: columnOf("number", (amount) => (cents(amount) ? dollars(amount) : "")),
  day: columnOf("", dayText),
  moment: columnOf("", momentText),
  state: columnOf("", badge),
  period: (title = "Period") => ({ title, kind: "", cell: periodText }),
  controls: (controls) => ({
    title: h("span.unseen", null, "Actions"),
    kind: "controls",
    cell: (item) => row(controls(item)),
  }),
};

export const twoLines = (first, second) => [first, second && h("small", null, second)];

// On a phone a row becomes a card, and each cell shows its column's title.
function tableCell({ kind, title }, content) {
  const attributes = { "data-title": kind !== "controls" && title, "data-blank": content === "—" };
  return h(`td.${kind}`, attributes, content);
}

export function tableRow(columns, item, style) {
  return h(
    `tr.${style || ""}`,
    null,
    columns.map((each) => tableCell(each, each.cell(item))),
  );
}

export function tableFrame(label, columns, ...sections) {
  const head = h(
    "thead",
    null,
    h(
      "tr",
      null,
      columns.map(({ kind, title }) => h(`th.${kind}`, { scope: "col" }, title)),
    ),
  );
  // Focusable, so that a table wider than the screen can be scrolled by keyboard.
  return h(
    "div.scroller",
    { tabindex: 0, role: "group", "aria-label": label },
    h("table", { "aria-label": label }, head, sections),
  );
}

/**
 * Shows `pageSize` rows at a time. `totals` maps column titles to footer text. `fetchMore`, while it
 * is there, resolves to `{ rows, fetchMore }` for rows that are still on the server. A `compact` table is
 * narrow enough to stay a table on a phone.
 */
export function table({
  label,
  columns: given,
  rows,
  none,
  totals,
  compact,
  pageSize = 25,
  fetchMore,
}) {
  if (!rows.length) return empty(none);
  const columns = given.filter(Boolean);
  const [body, more, waiting] = [h("tbody"), h("div.row.more"), [...rows]];
  const footer =
    totals &&
    h(
      "tfoot",
      null,
      h(
        "tr",
        null,
        columns.map((each, index) =>
          index ? tableCell(each, totals[each.title]) : h("td", null, "Total"),
        ),
      ),
    );
  const frame = tableFrame(label, columns, body, footer);
  frame.classList.toggle("compact", Boolean(compact));
  const progress = muted();
  const moreButton = button("Show more", async () => {
    if (!waiting.length && !(await fetchRows())) return;
    showRows(pageSize * 4);
    if (more.hidden) frame.focus({ preventScroll: true });
  });

  async function fetchRows() {
    const fetchNext = fetchMore;
    fetchMore = null; // So that a second click does not fetch the same rows.
    try {
      const next = await fetchNext?.();
      if (next) waiting.push(...next.rows);
      if (next) fetchMore = next.fetchMore;
      return Boolean(next);
    } catch (error) {
      fetchMore = fetchNext;
      toast(explain(error));
      return false;
    }
  }

  function showRows(most) {
    body.append(...waiting.splice(0, most).map((item) => tableRow(columns, item)));
    const shown = body.children.length;
    show(
      progress,
      fetchMore ? `${count(shown)} so far` : `${count(shown)} of ${count(shown + waiting.length)}`,
    );
    more.hidden = !waiting.length && !fetchMore;
  }

  showRows(pageSize);
  return h("div", null, frame, show(more, progress, moreButton));
}

/** A table of a list that may be too long to fetch whole. */
export async function pagedTable(path, options) {
  async function fetchPage(cursor) {
    const { items, next } = await get(path, { cursor, limit: 50 });
    return { rows: items, fetchMore: next && (() => fetchPage(next)) };
  }
  return table({ ...options, ...(await fetchPage()) });
}
