<script lang="ts">
  import type { Conversation, Party } from '../../bridge/protocol';
  import Count from '../../controls/Count.svelte';
  import RowList from '../../controls/RowList.svelte';
  import Time from '../../controls/Time.svelte';
  import { excerptLine } from '../../format/protection';
  import { getDesk } from '../../state/desk.svelte';
  import { conversationOf, type Scope } from '../../state/navigation.svelte';
  import { t } from '../../words/catalogue.svelte';
  import DraftMark from './DraftMark.svelte';

  const ALL = 'all';
  const MOST_SHOWN = 10;

  interface Props {
    party: Party;
    conversations: Conversation[];
    onpick: (scope: Scope) => void;
  }

  let { party, conversations, onpick }: Props = $props();
  const { navigation, drafts } = getDesk();

  let cursor = $state(conversationOf(navigation.scope) ?? ALL);
  const rows = $derived<(Conversation | typeof ALL)[]>([ALL, ...conversations]);
  const drafted = $derived(drafts.begunIn(party).map(({ conversation }) => conversation ?? ALL));
  const keyOf = (row: Conversation | typeof ALL) => (row === ALL ? ALL : row.id);
</script>

<RowList
  label={t('dispatch-conversations')}
  {rows}
  {keyOf}
  selected={cursor}
  onselect={(row) => (cursor = keyOf(row))}
  onactivate={(row) => onpick(row === ALL ? { kind: 'all' } : { kind: 'one', id: row.id })}
  data-first-focus
  --list-height="calc({Math.min(rows.length, MOST_SHOWN)} * var(--row-height))"
>
  {#snippet children(row)}
    <div class="list-row" role="gridcell">
      {#if row === ALL}
        <strong class="fill">{t('dispatch-all-conversations')}</strong>
        {#if drafted.includes(ALL)}<DraftMark />{/if}
      {:else}
        <span class="truncate fill"><bdi>{excerptLine(row.title)}</bdi></span>
        {#if drafted.includes(row.id)}<DraftMark />{/if}
        <Count value={row.unread} />
        <span class="caption"><Time at={row.last_at} /></span>
      {/if}
    </div>
  {/snippet}
</RowList>

<style>
  div {
    height: var(--row-height);
    padding: 0 var(--space-3);
    font-size: var(--text-md);
    white-space: nowrap;
  }
</style>
