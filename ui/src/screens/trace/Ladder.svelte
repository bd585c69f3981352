<!-- @component A sequence diagram, with a row for each message. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import { untrack } from 'svelte';
  import type { Arrow } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { EndAnchor } from '../../controls/end-anchor.svelte';
  import RowList from '../../controls/RowList.svelte';
  import { plainLine } from '../../format/text';
  import { t } from '../../words/catalogue.svelte';
  import { lifelinesOf } from './lifelines';
  import Rung from './Rung.svelte';

  interface Props {
    arrows: Arrow[];
    selected: number | null;
    /** It grows, so it opens at its end and stays there. */
    live: boolean;
    onselect: (number: number | null) => void;
  }

  let { arrows, selected, live, onselect }: Props = $props();

  const anchor = new EndAnchor();
  anchor.pinned = untrack(() => live && selected === null);
  let list = $state<{ scrollTo(row: number): void }>();
  let scroller: HTMLElement | undefined;
  let height = $state(0);
  let shown = $state({ first: 0, last: Infinity });

  const lifelines = $derived(lifelinesOf(arrows));

  // The selected row stays in view when the message opens under it.
  $effect(() => {
    void height;
    untrack(() => {
      const at = arrows.findIndex(({ number }) => number === selected);
      if (at >= 0 && !anchor.pinned) requestAnimationFrame(() => list?.scrollTo(at));
    });
  });

  // Rows that leave at the top of a full trace must not move those that are being read.
  let before: Arrow[] = [];
  $effect.pre(() => {
    const gone = before.findIndex(({ number }) => number === arrows[0]?.number);
    if (gone > 0 && scroller && !untrack(() => anchor.pinned)) {
      scroller.scrollTop -= (gone * scroller.scrollHeight) / before.length;
    }
    before = arrows;
  });

  // Closing a message at the end of the ladder takes up the following again. `shown` lags behind a
  // scroll, so the message must be among those rows.
  let opened = -1;
  $effect(() => {
    const number = selected;
    untrack(() => {
      if (number !== null) opened = arrows.findIndex((arrow) => arrow.number === number);
      else if (live && opened >= shown.first && shown.last >= arrows.length - 1) anchor.pin();
    });
  });

  function select({ number }: Arrow) {
    anchor.pinned = false;
    onselect(number);
  }
</script>

<div
  class="ladder flex-column fill"
  style:--lifelines={lifelines.length}
  bind:clientHeight={height}
>
  <div class="head caption">
    <span class="end">{t('trace-no')}</span>
    <span>{t('common-time')}</span>
    <span>{t('trace-protocol')}</span>
    <ul aria-label={t('trace-lifelines')}>
      {#each lifelines as name (name)}
        <li class="truncate" title={plainLine(name)}>{plainLine(name)}</li>
      {/each}
    </ul>
    <span>{t('trace-carries')}</span>
    <span class="end">{t('common-octets')}</span>
  </div>
  <RowList
    bind:this={list}
    label={t('trace-ladder')}
    rows={arrows}
    keyOf={({ number }) => number}
    {selected}
    onselect={select}
    onview={(rows) => (shown = rows)}
    onkeydown={({ key }) => key === 'Escape' && onselect(null)}
    {@attach anchor.attach}
    {@attach (element: HTMLElement) => void (scroller = element)}
  >
    {#snippet children(arrow)}<Rung {arrow} {lifelines} />{/snippet}
  </RowList>
  {#if live && !anchor.pinned && shown.last < arrows.length - 1}
    <div class="floating">
      <Button small icon={ArrowDown} onclick={() => anchor.pin()}>{t('common-latest')}</Button>
    </div>
  {/if}
</div>

<style>
  .ladder {
    --columns: 3rem 5.5rem 3.25rem min(var(--lifelines) * 11rem, 42%) minmax(0, 1fr) 3.25rem;
    position: relative;
  }

  /* The heading keeps a gutter like the list's, so that each name stands over its line. */
  .head,
  .ladder > :global([role='grid']) {
    overflow-y: scroll;
  }

  .head {
    display: grid;
    flex: none;
    grid-template-columns: var(--columns);
    align-items: center;
    gap: var(--space-3);
    height: var(--control);
    padding: 0 var(--space-3) 0 var(--space-1);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    scrollbar-color: transparent transparent;
  }

  .end {
    text-align: end;
  }

  ul {
    display: grid;
    grid-template-columns: repeat(var(--lifelines), minmax(0, 1fr));
    justify-items: center;
  }

  li {
    max-width: 100%;
    padding: var(--space-half) var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--raised);
    color: var(--ink);
    font-weight: var(--weight-strong);
  }

  .floating {
    right: var(--space-6);
    bottom: var(--space-2);
  }
</style>
