/**
 * Wraps `task` so that it never overlaps itself. Calls made during a run share one further run,
 * so each caller's promise settles after a run that began no earlier than the call.
 */
export function singleFlight(task: () => Promise<void>): () => Promise<void> {
  let latest: Promise<void> = Promise.resolve();
  let queued = false;

  const start = () => {
    queued = false;
    return task();
  };

  return () => {
    if (!queued) {
      queued = true;
      latest = latest.then(start, start);
    }
    return latest;
  };
}
