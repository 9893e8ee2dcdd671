import { postAdvisory } from "../../actions/auctions.js";
import { all } from "../../api/client.js";
import { momentText } from "../../text/time.js";
import { h } from "../../ui/dom.js";
import { link, page, panel } from "../../ui/layout.js";
import { empty, region } from "../../ui/states.js";

export function advisoriesPage() {
  return page(
    {
      title: "Advisories",
      about: "The operator's notices, and those of every move, hold and cancellation.",
      actions: postAdvisory("primary"),
    },
    panel(
      "Newest first",
      region(async () => advisoryList(await all("clearing/advisories"))),
    ),
  );
}

export function advisoryList(advisories) {
  if (!advisories.length) return empty("No advisory has been posted.");
  const item = ({ posted_at: posted, auction, message }) =>
    h(
      "li",
      null,
      h(
        "p.muted",
        null,
        momentText(posted),
        auction && [" · ", link(`auctions/${auction}`, auction)],
      ),
      h("p", null, message),
    );
  return h("ul.advisories.stack", null, advisories.toReversed().map(item));
}
