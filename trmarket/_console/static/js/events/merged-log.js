// The services' logs as one list, newest first.

import { peek } from "../api/client.js";

const PAGE = 40;
const MOST_KEPT = 200;

/** One service's events under a filter, in the form that `follow` takes. */
export class Log {
  events = [];
  position = null;
  hasOlder = false;
  state = "connecting";
  /** The events that arrived live. */
  fresh = new WeakSet();
  #keep = MOST_KEPT;

  constructor(service, query, changed) {
    Object.assign(this, { service, query, changed });
  }

  async open() {
    this.position = (await this.fetchOlder()).position;
  }

  async fetchOlder() {
    const cursor = this.events.at(-1)?.position;
    const page = await peek(`${this.service}/events`, {
      ...this.query,
      newest_first: true,
      limit: PAGE,
      cursor,
    });
    // Trimming, or a second click, may have moved the end while the page was on its way.
    if (cursor === this.events.at(-1)?.position) {
      this.events.push(...page.items);
      this.hasOlder = page.next !== null;
      this.#keep = Math.max(this.#keep, this.events.length + PAGE);
    }
    this.changed();
    return page;
  }

  arrived(event) {
    this.events.unshift(event);
    this.fresh.add(event);
    if (this.events.length > this.#keep) {
      this.events.pop();
      this.hasOlder = true;
    }
    this.changed();
  }

  connected(isConnected) {
    this.state = isConnected ? "live" : "reconnecting";
    this.changed();
  }
}

const timeOf = (event) => Date.parse(event.time);

/** The log whose loaded events end soonest. Beyond that point a merged list would have gaps. */
export function shallowest(logs) {
  const unfinished = logs.filter((log) => log.hasOlder);
  return unfinished.sort(
    (one, other) => timeOf(other.events.at(-1)) - timeOf(one.events.at(-1)),
  )[0];
}

export function merged(logs) {
  const limiting = shallowest(logs);
  const horizon = limiting ? timeOf(limiting.events.at(-1)) : -Infinity;
  const events = logs.flatMap((log) => log.events).filter((event) => timeOf(event) >= horizon);
  return events.sort((one, other) => timeOf(other) - timeOf(one));
}
