// A path's bids from the highest price down, against the MW offered and the clearing price.

import { dollars } from "../text/money.js";
import { count, megawatts } from "../text/words.js";
import { bar, chart, dollarPlot, line, scale, text, ticks } from "./frame.js";

const HEIGHT = 180;

export function bidStackChart(stack) {
  const { path, levels, offered_mw: offered, sold_mw: sold, price } = stack;
  const bid = levels.at(-1).cumulative_mw;
  return chart({
    label: `Bid stack for ${path}: ${megawatts(bid)} bid, ${megawatts(offered)} offered, ${megawatts(sold)} sold`,
    height: HEIGHT,
    legend: {
      main: sold && "Sold",
      other: "Not sold",
      offer: `${megawatts(offered)} offered`,
      price: price && `Price ${dollars(price)}`,
    },
    draw(width) {
      const { left, right, top, bottom, y, axis } = dollarPlot(
        width,
        HEIGHT,
        Number(levels[0].price),
      );
      const most = Math.max(bid, offered) * 1.03;
      const marks = ticks(most, width / 70, 1).filter((mw) => mw <= most);
      const x = scale(0, most, left, right);

      function block(style, level, from, to) {
        const [wide, up] = [x(to) - x(from), y(Number(level.price))];
        const title = `${megawatts(level.mw)} at ${dollars(level.price)}`;
        return to > from && bar(style, x(from), up, wide > 4 ? wide - 1 : wide, bottom - up, title);
      }

      const blocks = levels.map((level) => {
        const [from, to] = [level.cumulative_mw - level.mw, level.cumulative_mw];
        return [
          block("main", level, from, Math.min(to, sold)),
          block("other", level, Math.max(from, sold), to),
        ];
      });
      return [
        axis,
        blocks,
        marks.map((mw) => text(x(mw), bottom + 16, "middle", mw ? count(mw) : "0 MW")),
        line("offer", x(offered), top, x(offered), bottom),
        price && line("price", left, y(Number(price)), right, y(Number(price))),
      ];
    },
  });
}
