<!-- @component The desk's own trace, or a case's: the ladder, and under it the selected message. -->
<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../../controls/Button.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import { repeat } from '../../state/queries/repeat';
  import type { Tracing } from '../../state/testing/tracing.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Ladder from './Ladder.svelte';
  import Split from './Split.svelte';
  import TracedMessage from './TracedMessage.svelte';
  import TraceStatus from './TraceStatus.svelte';

  const POLL_MS = 500;

  let { tracing }: { tracing: Tracing } = $props();

  const { arrows, selected } = $derived(tracing);
  const close = () => (tracing.selected = null);

  $effect(() => {
    void tracing.question;
    if (!tracing.paused && !tracing.suiteCase) return repeat(tracing.refresh, POLL_MS);
    void tracing.refresh();
  });
</script>

{#if !arrows}
  <Loading what="trace" problem={tracing.problem} onretry={tracing.refresh} />
{:else if arrows.length > 0}
  <Split open={selected !== null}>
    <Ladder
      {arrows}
      {selected}
      live={!tracing.suiteCase}
      onselect={(number) => (tracing.selected = number)}
    />
    {#snippet below()}
      {#if selected !== null}
        <TracedMessage number={selected} place={tracing.suiteCase?.place} onclose={close} />
      {/if}
    {/snippet}
  </Split>
{:else if tracing.isNarrowed}
  <EmptyState
    icon={SearchX}
    title={t('trace-no-message-matches')}
    text={t('trace-every-word-must-be-in-message-and')}
  >
    <Button onclick={() => tracing.widen()}>{t('trace-clear-filters')}</Button>
  </EmptyState>
{:else if tracing.about}
  <EmptyState
    icon={SearchX}
    title={t('trace-that-is-not-in-trace')}
    text={t('trace-it-is-older-than-oldest')}
  >
    <Button onclick={() => tracing.show({})}>{t('trace-show-whole-trace')}</Button>
  </EmptyState>
{:else if tracing.suiteCase}
  <EmptyState
    icon={ArrowRightLeft}
    title={t('trace-no-messages')}
    text={t('trace-this-case-sent-nothing')}
  />
{:else}
  <EmptyState
    icon={ArrowRightLeft}
    title={t('trace-nothing-on-wire-yet')}
    text={tracing.paused
      ? t('trace-resume-to-see-what-has')
      : t('trace-sip-msrp-and-http-messages')}
  />
{/if}
<TraceStatus {tracing} />
