// What surrounds every page: the market's clock, who is signed in, and the menu.

import { clock } from "./api/clock.js";
import { session, signOut } from "./api/session.js";
import { menu } from "./routes.js";
import { momentText } from "./text/time.js";
import { words } from "./text/words.js";
import { h, show } from "./ui/dom.js";
import { button, linkButton, muted } from "./ui/layout.js";

const part = (id) => document.getElementById(id);

export function startShell() {
  part("skip").addEventListener("click", (event) => {
    event.preventDefault(); // The fragment is the page's address, so it must not change.
    part("main").focus();
  });
  part("sections").addEventListener(
    "click",
    ({ target }) => target.closest("a") && openMenu(false),
  );
  part("menu").addEventListener("click", () =>
    openMenu(!part("sections").classList.contains("open")),
  );
}

export function showShell(path) {
  const groups = menu();
  const paths = groups.flatMap(([, links]) => links.map(([each]) => each));
  const current = paths.findLast((each) => `${path}/`.startsWith(`${each}/`));
  const item = ([each, text]) =>
    h("li", null, h("a", { href: `#/${each}`, "aria-current": each === current && "page" }, text));
  show(
    part("sections"),
    h(
      "div",
      null,
      groups.map(([title, links]) => [
        h("p", null, title),
        h("ul", { "aria-label": title }, links.map(item)),
      ]),
    ),
  );
  openMenu(false);
  show(part("viewer"), session.key ? viewer() : linkButton("sign-in", "Sign in"));
}

export function showClock() {
  if (!clock.known) return show(part("clock"), muted("Market time unavailable"));
  const now = `${momentText(clock.now(), { seconds: true })} EST`;
  return show(
    part("clock"),
    clock.sandbox && h("span.badge.warn", null, "Sandbox"),
    muted("Market time"),
    now,
  );
}

function viewer() {
  function leave() {
    history.replaceState(null, "", "#/sign-in");
    signOut();
  }
  return [
    muted([session.participant, words(session.role)].filter(Boolean).join(" · ")),
    button("Sign out", leave),
  ];
}

function openMenu(open) {
  part("sections").classList.toggle("open", open);
  part("menu").setAttribute("aria-expanded", String(open));
}
