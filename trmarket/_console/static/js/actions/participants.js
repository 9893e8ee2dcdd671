// Registering participants, and their keys.

import { is, PARTICIPANT, session } from "../api/session.js";
import { words } from "../text/words.js";
import { action, FINAL } from "../ui/action.js";
import { h } from "../ui/dom.js";
import { choose, REASON } from "../ui/fields.js";
import { notice } from "../ui/layout.js";
import { participantField } from "./choices.js";

export const registerParticipant = (style) =>
  action({
    label: "Register a participant",
    style,
    fields: [
      { name: "participant", label: "Id", hint: "A short name without spaces, such as MAPLE." },
      { name: "name", label: "Legal name" },
    ],
    confirm: ({ participant, name }) =>
      `Register ${name} as ${participant}. Its name can be corrected later, but its id stays.`,
    write: "deposits/participants",
    done: ({ participant }) => `${participant} is registered.`,
  });

export function changeAuthorisation({ participant, authorised_at: authorised }) {
  const [label, verb, outcome] = authorised
    ? ["Suspend", "suspend", "suspended"]
    : ["Reinstate", "reinstate", "authorised again"];
  return action({
    label,
    title: `${label} ${participant}`,
    about: "A suspended participant cannot bid. Its bids and rights stand.",
    fields: [
      REASON,
      !authorised && {
        name: "in_error",
        label: "The suspension was a mistake",
        type: "checkbox",
        hint: "It can then bid in every window that is open.",
      },
    ],
    write: ({ reason, ...query }) => ({
      path: `deposits/participants/${participant}/${verb}`,
      body: { reason },
      query,
    }),
    done: () => `${participant} is ${outcome}.`,
  });
}

export const renameParticipant = ({ participant, name }) =>
  action({
    label: "Rename",
    title: `Rename ${participant}`,
    about: "Its id never changes.",
    fields: [{ name: "name", label: "Legal name", value: name }, REASON],
    write: (body) => ({ method: "PUT", path: `deposits/participants/${participant}/name`, body }),
    done: (after) => `${participant} is now named ${after.name}.`,
  });

export function issueKey(participant, style) {
  const roles = participant ? PARTICIPANT : [...PARTICIPANT, "operator", "auditor", "subscriber"];
  return action({
    label: "Issue a key",
    roles: ["operator", "trader"],
    style,
    fields: async () => [
      {
        name: "role",
        label: "Role",
        options: choose(roles.map((role) => [role, words(role)])),
        hint: "A trader can bid. A viewer can only look.",
      },
      !participant && {
        ...(await participantField("None")),
        optional: true,
        hint: "For a trader or a viewer.",
      },
      { name: "label", label: "Label", hint: "Who or what will use it." },
    ],
    confirm: ({ role, participant: owner = participant }) =>
      `Whoever holds this key can act as ${owner ? `a ${role} of ${owner}` : `the market's ${role}`}.`,
    write: (values) => ({ path: "deposits/keys", body: { participant, ...values } }),
    done({ secret, key_id: id }) {
      if (!secret)
        return notice(
          "warn",
          null,
          `Key ${id} was issued on an earlier try, and its secret is lost. Revoke it and issue another.`,
        );
      return [
        notice("warn", "Copy this key now", "It is not stored, and cannot be shown again."),
        h("input", {
          readonly: true,
          value: secret,
          "aria-label": "New key",
          onfocus: (event) => event.target.select(),
        }),
      ];
    },
  });
}

export function revokeKey({ key_id: id, label, role, participant, revoked }) {
  if (revoked || !is("operator", "trader")) return null;
  const own = id === session.keyId ? " You are signed in with it, and will be signed out." : "";
  return action({
    label: "Revoke",
    title: `Revoke the ${role} key “${label}”${participant ? ` of ${participant}` : ""}`,
    roles: ["operator", "trader"],
    style: "danger",
    confirm: () => `Whatever uses this key stops working at once.${own}`,
    warning: FINAL,
    write: () => ({ method: "DELETE", path: `deposits/keys/${id}` }),
    done: () => "The key is revoked.",
  });
}
