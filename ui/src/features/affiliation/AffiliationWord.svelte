<!-- @component The server's word on whether this desk is in a group. -->
<script lang="ts">
  import type { GroupView } from '../../bridge/protocol';
  import { affiliationLooks } from '../../format/affiliation';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();

  const look = $derived(affiliationLooks()[group.affiliation]);
  const isOld = $derived(!desk.live && group.affiliation !== 'unknown');
</script>

<p class="flex-row gap-1" data-tone={look.tone}>
  <look.icon /><span class="truncate"
    >{isOld ? t('common-state-last-known', { state: look.word }) : look.word}</span
  >
</p>

<style>
  p {
    --icon-size: 0.75rem;
    color: var(--tone-ink);
    font-size: var(--word-size, var(--text-xs));
    font-weight: var(--weight-medium);
  }
</style>
