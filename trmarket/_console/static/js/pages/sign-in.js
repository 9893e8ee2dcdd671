import { Problem, request } from "../api/request.js";
import { session, signIn } from "../api/session.js";
import { h } from "../ui/dom.js";
import { field, readFields } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { link, notice, stack } from "../ui/layout.js";

const KEY = {
  name: "key",
  label: "API key",
  type: "password",
  hint: "It stays in this tab until you sign out or close it.",
};

export function signInPage() {
  return h(
    "section.panel.sign-in",
    null,
    stack(
      h("h1", { tabindex: -1 }, "Sign in"),
      session.endedBecause && notice("warn", null, session.endedBecause),
      h(
        "p.muted",
        null,
        "Use the key that the market's operator issued to you. A demo prints one for each role when it starts.",
      ),
      form({
        content: field(KEY),
        buttons: h("button.primary", { type: "submit" }, "Sign in"),
        send,
      }),
      h("p.muted", null, link("auctions", "Auctions and results"), " are public, and need no key."),
    ),
  );
}

async function send(element) {
  const { key = "" } = readFields(element, [KEY]);
  if (!/^[\x21-\x7e]+$/.test(key)) {
    throw new Problem({
      status: 400,
      code: "bad_key",
      detail: "A key has no spaces or accented letters. Check what was pasted.",
    });
  }
  signIn(key, await (await request("deposits/identity", { key })).json());
}
