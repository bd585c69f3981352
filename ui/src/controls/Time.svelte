<script lang="ts">
  import {
    formatDate,
    formatMinute,
    formatSecond,
    formatShortDate,
    formatUtc,
    sameDay,
    type Instant,
  } from '../format/time';
  import { now } from '../state/clock';

  interface Props {
    at: Instant;
    seconds?: boolean;
    /** By default the date shows unless it is today's. */
    date?: 'auto' | 'always' | 'never';
  }

  let { at, seconds = false, date = 'auto' }: Props = $props();

  const time = $derived(seconds ? formatSecond(at) : formatMinute(at));
  const text = $derived.by(() => {
    if (date === 'always') return `${formatDate(at)}, ${time}`;
    return date === 'never' || sameDay(at, now()) ? time : `${formatShortDate(at)} ${time}`;
  });
</script>

<time datetime={new Date(at).toISOString()} title={formatUtc(at)}>{text}</time>
