// Who is signed in. The key lasts as long as the tab, and is only ever sent as a header.

const SLOT = "trmarket.session";

let current = JSON.parse(sessionStorage.getItem(SLOT));

/** Fires `change` on signing in or out. */
export const sessionEvents = new EventTarget();

export const session = {
  get key() {
    return current?.key;
  },
  get keyId() {
    return current?.key_id;
  },
  get role() {
    return current?.role;
  },
  get participant() {
    return current?.participant;
  },
  /** Why the last session ended, if the viewer did not end it. */
  endedBecause: null,
};

export const STAFF = ["operator", "auditor"];
export const PARTICIPANT = ["trader", "viewer"];

export const is = (...roles) => roles.includes(session.role);

export function signIn(key, identity) {
  current = { key, ...identity };
  session.endedBecause = null;
  sessionStorage.setItem(SLOT, JSON.stringify(current));
  sessionEvents.dispatchEvent(new Event("change"));
}

export function signOut(because = null) {
  if (!current) return;
  current = null;
  session.endedBecause = because;
  sessionStorage.removeItem(SLOT);
  sessionEvents.dispatchEvent(new Event("change"));
}
