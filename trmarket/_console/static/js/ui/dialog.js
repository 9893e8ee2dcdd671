// Modal dialogs. The browser's own keeps focus inside, closes on Escape and gives focus back.

import { h, newId, show } from "./dom.js";
import { button, stack } from "./layout.js";

export function openDialog(title, { wide = false } = {}) {
  const [id, body] = [newId(), h("div")];
  const heading = h("h2", { id, tabindex: -1 }, title);
  const element = h(
    `dialog.${wide ? "wide" : ""}`,
    { "aria-labelledby": id, onclose: () => element.remove() },
    heading,
    body,
  );
  element.addEventListener("click", ({ target }) => target.closest("a") && element.close());
  document.body.append(element);
  element.showModal();
  return {
    element,
    close: () => element.close(),
    /** Focus goes to the first input, or else the title: never to a button that commits. */
    show(...children) {
      show(body, children);
      (body.querySelector("input, select, textarea") ?? heading).focus();
    },
  };
}

export function withClose(dialog, ...children) {
  return stack(children, h("div.row.buttons", null, button("Close", dialog.close)));
}

export function showDetail(title, ...children) {
  const dialog = openDialog(title, { wide: true });
  dialog.show(withClose(dialog, children));
}
