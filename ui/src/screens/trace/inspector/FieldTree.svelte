<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { SvelteSet } from 'svelte/reactivity';
  import RowList from '../../../controls/RowList.svelte';
  import { plainLine } from '../../../format/text';
  import { t } from '../../../words/catalogue.svelte';
  import { fullClause } from '../words';
  import type { Node } from './fields';

  interface Props {
    nodes: Node[];
    /** The fields whose children are hidden. */
    folded: SvelteSet<number>;
    selected: Node | undefined;
    onselect: (node: Node) => void;
    onhover: (node: Node | undefined) => void;
  }

  let { nodes, folded, selected, onselect, onhover }: Props = $props();

  const rows = $derived(nodes.filter(({ ancestors }) => !ancestors.some((id) => folded.has(id))));

  function toggle({ id }: Node) {
    if (!folded.delete(id)) folded.add(id);
  }

  function foldByKey({ key }: KeyboardEvent) {
    if (!selected) return;
    const { id, field, ancestors } = selected;
    const parent = nodes[ancestors.at(-1) ?? -1];
    if (key === 'ArrowRight') folded.delete(id);
    else if (key !== 'ArrowLeft') return;
    else if (field.children.length > 0 && !folded.has(id)) folded.add(id);
    else if (parent) onselect(parent);
  }
</script>

<div class="flex-column fill">
  {#if rows.length === 0}
    <p class="caption">{t('trace-no-field-could-be-read')}</p>
  {:else}
    <RowList
      label={t('trace-fields')}
      {rows}
      keyOf={({ id }) => id}
      selected={selected?.id ?? null}
      {onselect}
      onkeydown={foldByKey}
      onpointerleave={() => onhover(undefined)}
    >
      {#snippet children(node)}
        {@const { name, value, clause, children } = node.field}
        {@const isOpen = !folded.has(node.id)}
        <!-- svelte-ignore a11y_interactive_supports_focus (the list has the focus, and its keys select a field) -->
        <div
          class={['field', { whole: node === selected }]}
          role="gridcell"
          style:--depth={node.ancestors.length}
          onpointermove={() => onhover(node)}
        >
          <span class="name">
            {#if children.length > 0}
              <button
                type="button"
                tabindex="-1"
                aria-label={t('trace-parts-of-name', { name: plainLine(name) })}
                aria-expanded={isOpen}
                onclick={() => toggle(node)}
              >
                {#if isOpen}<ChevronDown />{:else}<ChevronRight />{/if}
              </button>
            {/if}
            <bdi class="truncate">{plainLine(name)}</bdi>
          </span>
          <span class="truncate fill"><bdi>{plainLine(value)}</bdi></span>
          {#if clause}<span class="clause figures">{fullClause(clause)}</span>{/if}
        </div>
      {/snippet}
    </RowList>
  {/if}
</div>

<style>
  p {
    padding: var(--space-2) var(--space-4);
  }

  .field {
    --icon-size: 0.875rem;
    display: flex;
    gap: var(--space-3);
    padding: 0 var(--space-2) 0 var(--space-1);
    background: var(--row-ground);
    font-size: var(--text-sm);
    line-height: var(--space-6);
    cursor: default;
  }

  .name {
    display: flex;
    flex: none;
    align-items: start;
    width: min(38%, 20rem);
    padding-left: calc(var(--depth) * var(--space-3) + var(--space-6));
    font-weight: var(--weight-medium);
  }

  button {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--space-6);
    height: var(--space-6);
    margin-left: calc(-1 * var(--space-6));
    color: var(--ink-muted);
  }

  .whole .truncate {
    padding-block: var(--space-1);
    line-height: var(--space-4);
    overflow-wrap: anywhere;
    white-space: normal;
  }

  .clause {
    color: var(--ink-muted);
    font-size: var(--text-xs);
    white-space: nowrap;
  }
</style>
