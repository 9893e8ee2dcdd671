import { readClock } from "./api/clock.js";
import { positionEvents } from "./api/positions.js";
import { sessionEvents } from "./api/session.js";
import { navigate } from "./router.js";
import { showClock, startShell } from "./shell.js";
import { tickCountdowns } from "./ui/countdown.js";
import { toast } from "./ui/states.js";

const CLOCK_READING_MS = 30_000;

addEventListener("hashchange", navigate);
sessionEvents.addEventListener("change", navigate);
positionEvents.addEventListener("behind", ({ detail: service }) => {
  toast(`The ${service} service is behind, so your last change may not show there yet.`);
});

setInterval(() => document.hidden || readClock(), CLOCK_READING_MS);
setInterval(() => {
  showClock();
  tickCountdowns();
}, 1000);

startShell();
navigate();
