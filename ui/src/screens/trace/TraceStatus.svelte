<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Pause from '@lucide/svelte/icons/pause';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Tag from '../../controls/Tag.svelte';
  import { MOST_ARROWS, type Tracing } from '../../state/testing/tracing.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { tracing }: { tracing: Tracing } = $props();
  const { arrows, kept, dropped, problem } = $derived(tracing);
</script>

<div class="caption figures flex-row" role="group" aria-label={t('trace-state-of-trace')}>
  {#if problem && arrows}
    <Tag tone="warn" icon={TriangleAlert}>{t('trace-not-updating')}</Tag>
  {:else if tracing.paused}
    <Tag tone="warn" icon={Pause}>{t('trace-paused-still-recording')}</Tag>
  {:else if !tracing.suiteCase}
    <Tag tone="good" icon={Activity}>{t('common-live')}</Tag>
  {/if}
  <p class="truncate fill">
    {#if problem && arrows}
      {describeProblem(problem)}
    {:else if arrows}
      {arrows.length === kept
        ? t('trace-count-messages', { count: kept })
        : t('trace-shown-of-count-messages', { shown: arrows.length, count: kept })} · {t(
        'trace-count-dropped',
        { count: dropped },
      )} · {t('trace-keeps-latest-count-messages', { count: MOST_ARROWS })}
    {/if}
  </p>
  <EyeOff />{t('trace-tokens-and-passwords-are-masked')}
</div>

<style>
  div {
    --icon-size: 0.875rem;
    flex: none;
    height: var(--control-sm);
    padding: 0 var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }
</style>
