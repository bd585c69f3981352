<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import { nameAddressees } from '../../format/addressees';
  import { priorityLooks } from '../../format/alarm';
  import { explainOffNetwork } from '../../format/off-network';
  import { pathWords } from '../../format/path';
  import { isClosed, protectionMeanings } from '../../format/protection';
  import { wantedWords } from '../../format/status';
  import { plainLine } from '../../format/text';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { item }: { item: Item } = $props();
  const source = getSource();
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
  {@render time(item.outgoing ? t('details-written') : t('details-arrived'), item.at)}
  {@render time(
    item.off_network ? t('details-left-this-computer') : t('details-server-took-it'),
    item.sent_at,
  )}
  {@render time(
    t('details-sender-clock'),
    item.recovered || session.showsClock(item.stated_at, item.at) ? item.stated_at : null,
  )}
  {@render time(t('details-available-until'), file?.available_until)}
  {@render fact(t('common-off-network'), item.off_network ? explainOffNetwork(item) : null)}
  {@render fact(t('items-recovered'), item.recovered ? t('items-recovered-meaning') : null)}
  {@render fact(t('protection-encryption'), protectionMeanings()[item.protection])}
  {#if file || !isClosed(item)}
    {@render fact(
      t('details-asked-for'),
      item.wanted ? wantedWords()[item.wanted] : t('common-no-reports'),
    )}
  {/if}
  {@render fact(t('common-priority'), priorityLooks()[item.priority].word)}
  {#if party.kind === 'several'}
    {@render fact(t('details-to'), nameAddressees(item, source.directory, Infinity))}
  {/if}
  {#if session.testerTools}
    {@render fact(t('details-status-number'), item.status?.toString())}
    {@render fact(t('details-from'), item.sender)}
    {@render fact(t('details-sent-as'), item.alias)}
    {@render fact(
      t('details-to'),
      party.kind === 'group' || (party.kind === 'user' && item.outgoing) ? party.id : null,
    )}
  {/if}
  {@render fact(t('common-name'), file?.name)}
  {@render fact(
    t('details-size'),
    typeof file?.size === 'number' ? t('common-count-bytes', { count: file.size }) : null,
  )}
  {@render fact(t('details-type'), file?.media_type)}
  {@render fact(t('common-path'), file && pathWords()[file.via])}
  {#if session.testerTools}
    {@render fact(t('details-checksum'), file?.hash)}
    {@render fact(t('details-sha-256'), file?.sha256)}
    {@render fact(t('details-kept-at'), file?.path)}
    {@render fact(t('details-message-id'), item.id)}
  {/if}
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
