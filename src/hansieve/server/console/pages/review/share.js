// Keeps up this tab's share of the queue: renews it while the reviewer works, and gives it back when they stop.

import { ApiError, call } from "../../api.js";

const REFRESH_MILLISECONDS = 8000; // the server keeps a share for 30 seconds
const PATIENCE_MILLISECONDS = 10_000;
const IDLE_MILLISECONDS = 3 * 60_000;

// Not stored, as a duplicated tab would inherit it.
const holder = crypto.getRandomValues(new Uint32Array(3)).join("-");

// Each call replaces the whole share, so they go one at a time, also from one visit of the page to the next.
let lastCall = Promise.resolve();
const inTurn = (work) => (lastCall = lastCall.then(work, work));

function ask(claim, options) {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  return call("POST", "queue", { json: { holder, ...claim }, signal, ...options }).catch((error) => {
    throw error instanceof ApiError ? error : new ApiError(0);
  });
}

// If this fails, the share runs out by itself.
const release = () => ask({ limit: 0 }, { keepalive: true }).catch(() => {});

/**
 * Asks for `claim()` every few seconds until `signal` aborts, and gives `onreply` the `claim` with the `share` or an
 * `error`. While `isIdle`, it only counts. `onreturn` runs when the reviewer is back. Returns a function that asks now.
 */
export function keepShare({ claim, onreply, onreturn, signal }) {
  let timer, waiting;
  let lastSeen = performance.now();
  const isIdle = () => performance.now() - lastSeen >= IDLE_MILLISECONDS;

  async function renew() {
    waiting = null;
    clearTimeout(timer);
    if (signal.aborted || document.hidden) return;
    const reply = { claim: claim(), isIdle: isIdle() };
    try {
      reply.share = await ask(reply.isIdle ? { policy: reply.claim.policy, limit: 0 } : reply.claim);
    } catch (error) {
      reply.error = error;
    }
    if (signal.aborted) return;
    timer = setTimeout(refresh, REFRESH_MILLISECONDS);
    onreply(reply);
  }
  const refresh = () => (waiting ??= inTurn(renew));

  function seen({ type }) {
    if (document.hidden) return;
    const wasAway = isIdle() || type === "visibilitychange";
    lastSeen = performance.now();
    if (wasAway) onreturn();
  }
  for (const type of ["pointermove", "pointerdown", "keydown", "wheel", "visibilitychange"]) {
    document.addEventListener(type, seen, { signal, capture: true, passive: true });
  }
  addEventListener("online", refresh, { signal });
  addEventListener("pagehide", release, { signal });
  signal.addEventListener("abort", () => inTurn(release));
  return refresh;
}
