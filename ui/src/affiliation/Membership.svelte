<!-- @component Whether this desk is in a group, and the way in or out. -->
<script lang="ts">
  import type { GroupView } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import { keepPlace } from '../controls/keep-place';
  import Warning from '../controls/Warning.svelte';
  import { isOutside } from '../format/affiliation';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import AffiliationWord from './AffiliationWord.svelte';

  let { group }: { group: GroupView } = $props();
  const desk = getDesk();
  const joining = new Action();
  let leaving = $state(false);

  const name = $derived(desk.directory.groupName(group.id));
  const inAlarm = $derived(emergencies.alarms.some((alarm) => alarm.group === group.id));

  function join(button: HTMLElement) {
    keepPlace(button);
    return joining.run(() => desk.affiliate(group.id, true));
  }
</script>

<div class="line" role="group" aria-label="Membership">
  <div class="word" role="status"><AffiliationWord {group} --word-size="var(--text-md)" /></div>
  {#if !group.wanted || isOutside(group)}
    <Button small busy={joining.busy} onclick={({ currentTarget }) => join(currentTarget)}
      >Join</Button
    >
  {/if}
  {#if group.wanted}<Button small onclick={() => (leaving = true)}>Leave…</Button>{/if}
</div>
<Warning message={group.affiliation === 'affiliated' ? null : joining.problem?.message} />

{#if leaving}
  <ConfirmDialog
    title="Leave {name}?"
    verb="Leave the group"
    onconfirm={() => desk.affiliate(group.id, false)}
    onclose={() => (leaving = false)}
  >
    <p>
      Its messages, files and <strong>emergency alerts</strong> will no longer reach this desk, until
      you join it again.
    </p>
    <Warning message={inAlarm ? 'This group has an open alarm.' : null} />
  </ConfirmDialog>
{/if}

<style>
  .line {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }

  .word {
    flex: 1;
    min-width: 0;
  }
</style>
