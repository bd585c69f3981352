/** Runs `task` now, and again `restMs` after each run while the page shows. Returns what stops it. */
export function repeat(task: () => Promise<void>, restMs: number): () => void {
  let stopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function run() {
    if (!document.hidden) await task();
    if (!stopped) timer = setTimeout(() => void run(), restMs);
  }

  timer = setTimeout(() => void run());
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
