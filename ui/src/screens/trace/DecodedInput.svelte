<!-- @component What the decoder made of its input: one message, or a capture's ladder. -->
<script lang="ts">
  import SearchX from '@lucide/svelte/icons/search-x';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Decoding } from '../../bridge/protocol';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Tag from '../../controls/Tag.svelte';
  import { plainLine } from '../../format/text';
  import { t } from '../../words/catalogue.svelte';
  import Inspector from './inspector/Inspector.svelte';
  import Ladder from './Ladder.svelte';
  import Split from './Split.svelte';

  let { messages, findings, file }: Decoding & { file: string | null } = $props();

  const arrows = $derived(messages.flatMap(({ arrow }) => arrow ?? []));
  let selected = $derived(arrows[0]?.number ?? null);
  const message = $derived(messages.find(({ arrow }) => arrow?.number === selected));
</script>

{#if file !== null || findings.capture || findings.notes.length > 0}
  <p class="caption cluster" role="status" aria-label={t('trace-findings')}>
    {#if file !== null}<strong><bdi>{plainLine(file)}</bdi></strong>{/if}
    {#if findings.cut_off}<Tag tone="warn" icon={TriangleAlert}>{t('trace-cut-off')}</Tag>{/if}
    {#if findings.capture}<span
        >{t('trace-capture-with-count-messages', { count: messages.length })}</span
      >{/if}
    {#each findings.notes as note, at (at)}<span>{plainLine(note)}</span>{/each}
  </p>
{/if}

{#if arrows.length > 0}
  <Split open={message !== undefined}>
    <Ladder {arrows} {selected} live={false} onselect={(number) => (selected = number)} />
    {#snippet below()}
      {#if message}
        {#key message}<Inspector {message} onclose={() => (selected = null)} />{/key}
      {/if}
    {/snippet}
  </Split>
{:else if messages[0]}
  <Inspector message={messages[0]} />
{:else}
  <EmptyState
    icon={SearchX}
    title={t('trace-no-messages-in-it')}
    text={t('trace-capture-holds-no-sip')}
  />
{/if}

<style>
  p {
    gap: 0 var(--space-2);
    padding: var(--space-1) var(--space-4);
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }

  strong {
    color: var(--ink);
  }
</style>
