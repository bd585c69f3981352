<!-- @component A message's octets, in hex and in ASCII. -->
<script lang="ts">
  import RowList from '../../../controls/RowList.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { holds, type Span } from './fields';

  const WIDTH = 16;

  interface Props {
    hex: string;
    marked: Span | undefined;
    /** The offsets at which the message is broken. */
    flaws: number[];
    cursor: number | null;
    onpick: (offset: number) => void;
  }

  let { hex, marked, flaws, cursor, onpick }: Props = $props();
  let list = $state<{ scrollTo(row: number, align: 'start'): void }>();
  let shown = { first: 0, last: 0 };

  const length = $derived(hex.length / 2);
  /** A message that ends too soon is broken just past its end, so that place is drawn too. */
  const places = $derived(flaws.includes(length) ? length + 1 : length);
  const rows = $derived(Array.from({ length: Math.ceil(places / WIDTH) }, (_, row) => row));
  const rowOf = (offset: number) => Math.floor(offset / WIDTH);

  export function reveal({ start, end }: Span) {
    if (rowOf(start) > shown.first && rowOf(end - 1) < shown.last) return;
    list?.scrollTo(Math.max(0, rowOf(start) - 1), 'start');
  }

  function cellsOf(row: number) {
    return Array.from({ length: Math.min(WIDTH, places - row * WIDTH) }, (_, column) => {
      const offset = row * WIDTH + column;
      const digits = hex.slice(offset * 2, offset * 2 + 2);
      const octet = parseInt(digits, 16);
      const look = {
        marked: marked && holds(marked, offset),
        flaw: flaws.includes(offset),
        cursor: offset === cursor,
      };
      const letter = octet >= 0x20 && octet < 0x7f ? String.fromCharCode(octet) : '·';
      return { offset, digits: digits || '--', letter, look };
    });
  }

  const pick = (offset: number) => onpick(Math.max(0, Math.min(offset, length - 1)));

  function pickClicked({ target }: MouseEvent) {
    if (target instanceof HTMLElement && target.dataset.offset) pick(Number(target.dataset.offset));
  }

  function stepByKey({ key }: KeyboardEvent) {
    if (key === 'ArrowLeft') pick((cursor ?? 0) - 1);
    else if (key === 'ArrowRight') pick((cursor ?? -1) + 1);
  }
</script>

<div class="octets flex-column">
  <RowList
    bind:this={list}
    label={t('common-octets')}
    {rows}
    keyOf={(row) => row}
    selected={cursor === null ? null : rowOf(cursor)}
    onselect={(row) => pick(row * WIDTH + ((cursor ?? 0) % WIDTH))}
    onview={(view) => (shown = view)}
    onclick={pickClicked}
    onkeydown={stepByKey}
  >
    {#snippet children(row)}
      {@const cells = cellsOf(row)}
      <div class="row" role="gridcell">
        <span class="muted">{(row * WIDTH).toString(16).padStart(5, '0')}</span>
        <span class="hex">
          {#each cells as { offset, digits, look } (offset)}<span class={look} data-offset={offset}
              >{digits}</span
            >{/each}
        </span>
        <span class="ascii">
          {#each cells as { offset, letter, look } (offset)}<span class={look} data-offset={offset}
              >{letter}</span
            >{/each}
        </span>
      </div>
    {/snippet}
  </RowList>
</div>

<style>
  .octets {
    flex: none;
    width: calc(74ch + var(--space-6));
    border-left: 1px solid var(--line);
    font: var(--text-sm) / 1.25rem var(--font-code);
  }

  .row {
    display: grid;
    grid-template-columns: 5ch 49ch 16ch;
    gap: 1.5ch;
    padding-left: var(--space-3);
    white-space: pre;
    cursor: default;
  }

  .hex,
  .ascii {
    display: flex;
  }

  .hex span {
    padding-inline: 0.5ch;
  }

  .hex span:nth-child(8) {
    padding-right: 1.5ch;
  }

  .marked {
    background: var(--accent);
    color: var(--on-accent);
  }

  .flaw {
    background: var(--peril-loud);
    color: var(--on-peril);
    text-decoration: underline wavy;
  }

  .cursor {
    box-shadow: inset 0 0 0 2px var(--ink);
  }
</style>
