// A participant's keys or, for staff with no participant named, everyone's.

import { issueKey, revokeKey } from "../../actions/participants.js";
import { all } from "../../api/client.js";
import { is, session } from "../../api/session.js";
import { by, words } from "../../text/words.js";
import { page, panel } from "../../ui/layout.js";
import { region } from "../../ui/states.js";
import { column, table, twoLines } from "../../ui/table.js";
import { participantPage } from "./frame.js";

export function keysPage({ participant }) {
  const head = {
    title: "Keys",
    about: "To rotate a key, issue its successor and then revoke it.",
    actions: issueKey(participant, "primary"),
  };
  const keys = panel(
    "API keys",
    region(() => keyTable(participant)),
  );
  return participant ? participantPage(participant, head, keys) : page(head, keys);
}

async function keyTable(participant) {
  const keys = await all("deposits/keys", { participant });
  return table({
    label: "Keys",
    rows: keys.sort(by((key) => `${key.revoked} ${key.participant ?? ""} ${key.role}`)),
    none: "No key has been issued.",
    pageSize: 50,
    columns: [
      column.prose("Label", (key) =>
        twoLines(key.label, key.key_id === session.keyId && "You are signed in with this key"),
      ),
      column.text("Role", ({ role }) => words(role)),
      !participant && column.text("Participant", "participant"),
      column.moment("Issued", "issued_at"),
      column.text("Issued by", ({ issued_by }) => words(issued_by.split(":")[0])),
      column.state("State", ({ revoked }) => (revoked ? "revoked" : "active")),
      is("operator", "trader") && column.controls(revokeKey),
    ],
  });
}
