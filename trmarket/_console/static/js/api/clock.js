// The market's clock. A sandbox's is not the wall clock, and a viewer's own may be wrong.

import { dayOf } from "../text/time.js";
import { peek } from "./client.js";
import { noteWritten } from "./positions.js";
import { request, SERVICES, unreachable } from "./request.js";

const MOST_PASSES = 20;

let offsetMs = null;

export const clock = {
  sandbox: false,
  get known() {
    return offsetMs !== null;
  },
  now() {
    if (offsetMs === null) throw unreachable("clearing");
    return Date.now() + offsetMs;
  },
  today: () => dayOf(clock.now()),
};

/** Keeps the last reading if the clearing service is down. */
export async function readClock() {
  const reading = await peek("clearing/clock").catch(() => null);
  if (!reading) return;
  offsetMs = Date.parse(reading.now) - Date.now();
  clock.sandbox = reading.sandbox;
}

/** After a jump, deadlines fire in one service and set off others. Waits until the logs are still. */
export async function letDeadlinesFire() {
  const ends = {};
  for (let pass = 0, before; pass < MOST_PASSES && before !== JSON.stringify(ends); pass++) {
    before = JSON.stringify(ends);
    for (const service of SERVICES) {
      const waitFor = Object.entries(ends)
        .map((pair) => pair.join("="))
        .join(",");
      const options = { query: { idle: true }, headers: waitFor ? { "Wait-For": waitFor } : {} };
      const answer = await request(`${service}/status`, options).catch(() => null);
      if (!answer) return;
      ends[service] = (await answer.json()).position;
      noteWritten(service, ends[service]);
    }
  }
}
