<!-- @component The server's word on whether this desk is in a group. -->
<script lang="ts">
  import type { GroupView } from '../bridge/protocol';
  import { AFFILIATION_LOOKS } from '../format/affiliation';
  import { getDesk } from '../state/desk.svelte';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();

  const look = $derived(AFFILIATION_LOOKS[group.affiliation]);
  const doubt = $derived(desk.live || group.affiliation === 'unknown' ? '' : ', last known');
</script>

<p data-tone={look.tone}><look.icon /><span class="truncate">{look.word}{doubt}</span></p>

<style>
  p {
    --icon-size: 0.75rem;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--tone-ink);
    font-size: var(--word-size, var(--text-xs));
    font-weight: var(--weight-medium);
  }
</style>
