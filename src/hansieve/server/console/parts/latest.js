// Calls of which only the latest matters, such as a search while one types.

/**
 * Wraps `load(signal, ...)`, so that a call aborts the one before it, as leaving the page does. The server then stops
 * working on it. An aborted call never settles, since nobody waits for it.
 */
export function latestOnly(load) {
  let running;
  return (...given) => {
    running?.abort();
    const controller = (running = new AbortController());
    const { signal } = controller;
    addEventListener("hashchange", () => controller.abort(), { signal });
    return new Promise((resolve, reject) => load(signal, ...given).then(resolve, (error) => signal.aborted || reject(error)));
  };
}
