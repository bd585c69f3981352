<script lang="ts">
  import type { Progress } from '../../bridge/protocol';
  import { formatDuration, formatSize } from '../../format/quantity';
  import { now } from '../../state/clock';
  import { t } from '../../words/catalogue.svelte';

  const STILL_MS = 3000;

  /** `progress` is null until the first octets move. */
  let { label, progress }: { label: string; progress: Progress | null } = $props();

  const percent = $derived(
    progress?.total ? Math.floor((100 * progress.done) / progress.total) : 0,
  );

  // A transfer that stops either says no more, or reports a rate that only fades.
  const octets = $derived(progress?.done);
  const moved = $derived({ octets, at: Date.now() });
  const isStill = $derived(now() - moved.at > STILL_MS);

  function describe({ done, total, rate, seconds_left }: Progress): string {
    return [
      total === null
        ? formatSize(done)
        : t('items-done-of-total', { done: formatSize(done), total: formatSize(total) }),
      isStill && done !== total && t('items-waiting'),
      !isStill && rate > 0 && t('items-rate-s', { rate: formatSize(rate) }),
      !isStill &&
        seconds_left !== null &&
        t('items-duration-left', { duration: formatDuration(Math.ceil(seconds_left)) }),
    ]
      .filter(Boolean)
      .join(' · ');
  }
</script>

<div class="transfer stack gap-1">
  <div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
    <div class="done" style:width="{percent}%"></div>
  </div>
  <p class="caption figures">{progress ? describe(progress) : `${label}…`}</p>
</div>

<style>
  .transfer {
    flex: 1;
    min-width: 0;
    padding-top: var(--space-1);
  }

  .track {
    height: var(--space-1);
    overflow: hidden;
    border-radius: var(--radius-full);
    background: var(--track);
  }

  .done {
    height: 100%;
    background: var(--accent);
    transition: width var(--ease);
  }
</style>
