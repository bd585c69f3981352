/**
 * Wraps `task` so that it never overlaps itself. Calls made during a run share one further run,
 * so each caller's promise settles after a run that began no earlier than the call. A run ends
 * with a rest of `restMs`, which leaves the desk and the page room to breathe in a flood.
 */
export function singleFlight(task: () => Promise<void>, restMs = 0): () => Promise<void> {
  let latest: Promise<void> = Promise.resolve();
  let queued = false;
  const start = async () => {
    queued = false;
    await task();
    if (restMs > 0) await new Promise((rested) => setTimeout(rested, restMs));
  };
  return () => {
    if (!queued) {
      queued = true;
      latest = latest.then(start, start);
    }
    return latest;
  };
}
