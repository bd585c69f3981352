<!-- @component An enhanced status or a position, on one line. -->
<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import type { Item } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import { timeOf } from '../../../format/recovered';
  import { plainLine } from '../../../format/text';
  import ItemMarks from '../../../features/items/ItemMarks.svelte';
  import ItemStatus from '../../../features/items/ItemStatus.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { item }: { item: Item } = $props();

  const desk = getDesk();
</script>

<article class={{ selected: desk.navigation.selected === item.key }}>
  <div class="flex-row">
    <span class="icon">
      {#if item.is_position}<MapPin />{:else}<Activity /><span class="visually-hidden"
          >{t('dispatch-status')}</span
        >{/if}
    </span>
    <strong class="truncate" title={session.forTesters(item.sender)}
      ><bdi>{desk.directory.senderName(item)}</bdi></strong
    >
    <span class="truncate"><bdi>{plainLine(item.text ?? '')}</bdi></span>
    <span class="caption"><Time at={timeOf(item)} date={item.recovered ? 'auto' : 'never'} /></span>
    <ItemMarks {item} />
  </div>
  {#if item.outgoing && (item.state !== 'sent' || item.problem)}
    <div class="state"><ItemStatus {item} /></div>
  {/if}
</article>

<style>
  article {
    --gutter: calc(1.875rem + var(--space-3));

    padding: var(--space-1) var(--space-4);
    background: var(--row-ground);
    font-size: var(--text-md);
  }

  .selected {
    box-shadow: inset var(--space-half) 0 var(--accent-ink);
  }

  /* The status matters more than the end of a long name. */
  strong {
    max-width: 45%;
  }

  .icon {
    --icon-size: 0.875rem;

    display: flex;
    flex: none;
    width: calc(var(--gutter) - var(--space-2));
    padding-left: var(--space-2);
    color: var(--ink-muted);
  }

  .state {
    padding-left: var(--gutter);
  }
</style>
