<script lang="ts">
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import type { AlarmKind, Episode, Step } from '../../../bridge/protocol';
  import Tag from '../../../controls/Tag.svelte';
  import Time from '../../../controls/Time.svelte';
  import { priorityLooks, verdictWords } from '../../../format/alarm';
  import { formatDelay } from '../../../format/quantity';
  import type { Tone } from '../../../format/status';
  import { plainLine } from '../../../format/text';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';
  import When from '../When.svelte';

  const kindWords: Record<AlarmKind, string> = $derived({
    alert: t('common-alert'),
    group: t('common-whole-group'),
    item: t('history-message-or-session'),
  });

  let { episode }: { episode: Episode } = $props();
  const source = getSource();

  const { directory } = $derived(source);
  const { kind, priority, group, user, verdict, note } = $derived(episode);
  const what = $derived([kind && kindWords[kind], group && directory.groupName(group)]);
</script>

{#snippet step(taken: Step | null, word: string, tone: Tone)}
  <div role="gridcell">
    {#if taken}
      <p class="main figures">
        {t('common-after-delay', { delay: formatDelay(taken.after_ms / 1000) })}
      </p>
      <p class="caption truncate">
        <Time at={taken.at} seconds date="never" />
        {#if taken.by}<Sentence key="history-by" names={{ by: directory.mention(taken.by) }} />{/if}
      </p>
    {:else}
      <StatusLabel look={{ word, icon: CircleDashed, tone }} />
    {/if}
  </div>
{/snippet}

<When at={episode.raised_at} />
<div role="gridcell">
  <p class="main truncate"><bdi>{directory.userName(user)}</bdi></p>
  <p class="caption truncate">{what.filter(Boolean).join(' · ')}</p>
  {#if episode.desks > 1}<p class="caption truncate">
      {t('history-heard-at-desks', { count: episode.desks })}
    </p>{/if}
</div>
<div role="gridcell">
  {#if priority}
    {@const { word, icon, tone } = priorityLooks()[priority]}
    <Tag {icon} {tone}>{word}</Tag>
  {/if}
</div>
{@render step(episode.acknowledged, t('history-not-acknowledged'), 'warn')}
{@render step(episode.cancelled, t('common-not-cancelled'), 'neutral')}
{@render step(episode.closed, t('history-still-open'), 'warn')}
<div role="gridcell">
  {#if verdict}<p class="main">{verdictWords()[verdict]}</p>{/if}
  {#if note}<p class="note caption"><bdi>{plainLine(note)}</bdi></p>{/if}
</div>

<style>
  .main {
    font-weight: var(--weight-medium);
  }

  .note {
    overflow-wrap: anywhere;
  }
</style>
