// Following logs as they grow. EventSource cannot send a bearer key, so this reads fetch streams.

import { peek } from "./client.js";
import { request } from "./request.js";

const RETRY_MS = 1500;
const LOCK = "trmarket.live";

/**
 * Follows each log until `signal` aborts. A log has a `service`, a `query`, the `position` read so
 * far, and is told of `arrived(event)` and `connected(boolean)`.
 *
 * A browser opens six connections to a host, over all its tabs, and four streams take four. So a
 * hidden tab does not listen, one visible tab streams, and any other asks for pages instead.
 */
export async function follow(logs, signal) {
  while (!signal.aborted) {
    if (!document.hidden) {
      await withTurn(async (mayStream) => {
        const turn = AbortSignal.any([signal, nextVisibilityChange(signal, mayStream)]);
        await Promise.all(
          logs.map((log) => (mayStream ? keepStreaming(log, turn) : poll(log, turn))),
        );
      });
    }
    await pause(signal);
  }
}

function withTurn(work) {
  if (!navigator.locks) return work(false); // Plain HTTP has no locks, so tabs cannot agree.
  return navigator.locks.request(LOCK, { ifAvailable: true }, (lock) => work(lock !== null));
}

function nextVisibilityChange(signal, wanted) {
  const changed = new AbortController();
  if (wanted)
    document.addEventListener("visibilitychange", () => changed.abort(), { once: true, signal });
  return changed.signal;
}

async function keepStreaming(log, signal) {
  while (!signal.aborted) {
    await stream(log, signal).catch(() => {}); // Whatever ended it, the cure is to resume.
    if (!signal.aborted) log.connected(false);
    await pause(signal);
  }
}

async function stream(log, signal) {
  if (log.position === null) await log.open();
  const headers = { "Last-Event-ID": String(log.position) };
  const response = await request(`${log.service}/events/live`, {
    query: log.query,
    headers,
    signal,
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  log.connected(true);
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    for (const line of lines) {
      if (line.startsWith("data:")) deliver(log, JSON.parse(line.slice("data:".length)));
    }
  }
}

async function poll(log, signal) {
  try {
    if (log.position === null) await log.open();
    const page = await peek(`${log.service}/events`, {
      ...log.query,
      cursor: log.position,
      limit: 1000,
    });
    if (signal.aborted) return;
    page.items.forEach((event) => deliver(log, event));
    log.connected(true);
  } catch {
    log.connected(false);
  }
}

function deliver(log, event) {
  log.position = event.position;
  log.arrived(event);
}

function pause(signal) {
  const over = AbortSignal.any([signal, AbortSignal.timeout(RETRY_MS)]);
  return over.aborted ? null : new Promise((resolve) => over.addEventListener("abort", resolve));
}
