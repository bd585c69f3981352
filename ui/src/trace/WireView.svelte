<!-- @component The desk's own trace, or a case's: the ladder, and under it the selected message. -->
<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import { repeat } from '../state/repeat';
  import type { Tracing } from '../state/tracing.svelte';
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
  <Loading what="the trace" problem={tracing.problem} onretry={tracing.refresh} />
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
    title="No message matches"
    text="Every word must be in a message, and one that starts with a hyphen must not."
  >
    <Button onclick={() => tracing.widen()}>Clear the filters</Button>
  </EmptyState>
{:else if tracing.about}
  <EmptyState
    icon={SearchX}
    title="That is not in the trace"
    text="It is older than the oldest message kept, from before the last start or Clear, or not yet sent."
  >
    <Button onclick={() => tracing.show({})}>Show the whole trace</Button>
  </EmptyState>
{:else if tracing.suiteCase}
  <EmptyState icon={ArrowRightLeft} title="No messages" text="This case sent nothing." />
{:else}
  <EmptyState
    icon={ArrowRightLeft}
    title="Nothing on the wire yet"
    text={tracing.paused
      ? 'Resume to see what has been sent and received since the pause.'
      : 'SIP, MSRP and HTTP messages appear here as the console sends and receives them.'}
  />
{/if}
<TraceStatus {tracing} />
