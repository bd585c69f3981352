<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import Time from '../controls/Time.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { explainOffNetwork } from '../format/off-network';
  import { PATH_WORDS } from '../format/path';
  import { countOf } from '../format/quantity';
  import { WANTED_WORDS } from '../format/status';
  import { plainLine } from '../format/text';

  let { item }: { item: Item } = $props();
  const { file, party } = $derived(item);
</script>

{#snippet time(label: string, at: string | null | undefined)}
  {#if at}
    <dt>{label}</dt>
    <dd><Time {at} seconds date="always" /></dd>
  {/if}
{/snippet}

{#snippet fact(label: string, value: string | null | undefined)}
  {#if value}
    <dt>{label}</dt>
    <dd><bdi dir="ltr">{plainLine(value)}</bdi></dd>
  {/if}
{/snippet}

<dl>
  {@render time(item.outgoing ? 'Written' : 'Arrived', item.at)}
  {@render time(item.off_network ? 'Left this computer' : 'Server took it', item.sent_at)}
  {@render time('Sender’s clock', item.stated_at)}
  {@render time('Available until', file?.available_until)}
  {@render fact('Off-network', item.off_network ? explainOffNetwork(item) : null)}
  {@render fact('Asked for', item.wanted ? WANTED_WORDS[item.wanted] : 'No reports')}
  {@render fact('Priority', PRIORITY_LOOKS[item.priority].word)}
  {@render fact('Status number', item.status?.toString())}
  {@render fact('From', item.sender)}
  {@render fact('Sent as', item.alias)}
  {@render fact(
    'To',
    party.kind === 'group' || (party.kind === 'user' && item.outgoing) ? party.id : null,
  )}
  {@render fact('Name', file?.name)}
  {@render fact('Size', typeof file?.size === 'number' ? countOf(file.size, 'byte') : null)}
  {@render fact('Type', file?.media_type)}
  {@render fact('Path', file && PATH_WORDS[file.via])}
  {@render fact('Checksum', file?.hash)}
  {@render fact('Kept at', file?.path)}
  {@render fact('Message ID', item.id)}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-1) var(--space-3);
    padding: 0 var(--space-4) var(--space-3);
    font-size: var(--text-sm);
  }

  dt {
    color: var(--ink-muted);
  }

  dd {
    overflow-wrap: anywhere;
  }
</style>
