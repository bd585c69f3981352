<!-- @component A run of statuses and positions, on one line that opens it. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Item } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import { listNames } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const MOST_NAMED = 3;

  interface Props {
    run: Item[];
    isOpen: boolean;
    ontoggle: () => void;
  }

  let { run, isOpen, ontoggle }: Props = $props();
  const desk = getDesk();

  const latest = $derived(run.at(-1));
  const Chevron = $derived(isOpen ? ChevronDown : ChevronRight);
  const positions = $derived(run.filter(({ is_position }) => is_position).length);
  const kind = $derived(positions === 0 ? 'status' : positions < run.length ? 'both' : 'position');
  const senders = $derived(new Set(run.toReversed().map(({ sender }) => sender)));
</script>

<button
  type="button"
  class="flex-row caption"
  aria-expanded={isOpen}
  tabindex={desk.navigation.selected === run[0]?.key ? 0 : -1}
  onclick={ontoggle}
>
  <span class="icon"><Chevron /></span>
  <span class="count medium">{t('dispatch-count-in-run', { count: run.length, kind })}</span>
  <bdi class="truncate">
    {listNames(
      [...senders].map((id) => desk.directory.userName(id)),
      MOST_NAMED,
    )}
  </bdi>
  {#if latest}<Time at={latest.at} date="never" />{/if}
</button>

<style>
  button {
    width: 100%;
    padding: var(--space-1) var(--space-4);
    outline-offset: -2px;
    background: var(--row-ground);
  }

  .icon {
    --icon-size: 0.875rem;

    display: flex;
    flex: none;
    width: calc(1.875rem + var(--space-1));
    padding-left: var(--space-2);
  }

  .count {
    white-space: nowrap;
  }
</style>
