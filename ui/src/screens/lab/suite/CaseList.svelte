<script lang="ts">
  import RowList from '../../../controls/RowList.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import type { SuiteChoice } from '../../../state/testing/suite.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { caseLooks, grouped, type Case } from './cases';

  let { cases, choice }: { cases: Case[]; choice: SuiteChoice } = $props();
  const rows = $derived(grouped(cases));

  function tickByKey({ key, target, currentTarget }: KeyboardEvent) {
    const { selected } = choice;
    if (selected === null || target !== currentTarget || ![' ', 'Enter'].includes(key)) return;
    choice.tick([selected], !choice.ticked.has(selected));
  }
</script>

{#snippet tick(label: string, places: number[])}
  <input
    type="checkbox"
    tabindex="-1"
    aria-label={label}
    bind:checked={
      () => places.every((place) => choice.ticked.has(place)), (on) => choice.tick(places, on)
    }
  />
{/snippet}

<RowList
  label={t('suite-cases')}
  {rows}
  keyOf={(row) => ('title' in row ? row.title : row.place)}
  isHeading={(row) => 'title' in row}
  selected={choice.selected}
  onselect={(row) => (choice.selected = 'place' in row ? row.place : null)}
  onkeydown={tickByKey}
>
  {#snippet children(row)}
    {#if 'title' in row}
      <div class="heading flex-row gap-3" role="gridcell">
        {@render tick(
          t('suite-choose-all-of-title', { title: row.title }),
          row.cases.map(({ place }) => place),
        )}
        <span class="overline">{row.title}</span>
        <span class="caption">
          {row.cases[0]?.extension
            ? t('suite-count-cases-which', { count: row.cases.length })
            : t('suite-count-cases', { count: row.cases.length })}
        </span>
      </div>
    {:else}
      <div class="flex-row gap-3" role="gridcell">
        {@render tick(t('suite-choose-name', { name: row.name }), [row.place])}
        <span class="truncate fill" title={row.name}>{row.name}</span>
        <span class="clause caption figures truncate"
          >{[row.extension, row.clause].filter(Boolean).join(' · ')}</span
        >
        <span class="state"><StatusLabel look={caseLooks()[row.state]} /></span>
      </div>
    {/if}
  {/snippet}
</RowList>

<style>
  div {
    height: var(--control);
    padding: 0 var(--space-2) 0 var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--row-ground);
    font-size: var(--text-md);
    cursor: default;
  }

  .heading {
    background: var(--panel);
  }

  .clause {
    max-width: 24%;
  }

  .state {
    display: flex;
    width: 4.5rem;
  }
</style>
