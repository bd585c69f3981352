<!-- @component What sending at a raised priority will do. -->
<script lang="ts">
  import { tell } from '../../bridge';
  import type { Priority } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Denial from '../../controls/Denial.svelte';
  import { describeGroupEffect } from '../../emergencies/group-effect';
  import PriorityBar from '../../emergencies/PriorityBar.svelte';
  import { PRIORITY_LOOKS, stands } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { emergencies } from '../../state/emergencies.svelte';

  interface Props {
    draft: Draft;
    priority: Priority;
    /** The attached file goes as a live transfer, whose priority sets a group's state on any network. */
    live: boolean;
  }

  let { draft, priority, live }: Props = $props();

  const desk = getDesk();
  let ending = $state(false);

  const own = $derived(emergencies.ownEmergency);
  // Ending it cancels the user's alerts.
  const denial = $derived(
    emergencies.alarms.some((alarm) => alarm.kind === 'alert' && alarm.own && stands(alarm))
      ? desk.view.denied['cancel-own-alert']
      : undefined,
  );
  const word = $derived(PRIORITY_LOOKS[priority].word);
  const groupEffect = $derived.by(() => {
    if (draft.party.kind !== 'group') return '';
    if (!desk.view.extensions && !live) {
      return 'Sent this way, the priority changes no group’s state. Only a live session, or a file by live transfer, does.';
    }
    return describeGroupEffect(draft.party, priority, desk.directory);
  });
  const raisesAlert = $derived(
    priority === 'emergency' && draft.party.kind === 'group' && desk.settings.alert_with_emergency,
  );
</script>

{#if priority !== 'normal'}
  <PriorityBar
    label="Priority notice"
    {priority}
    --bar-inset="var(--space-3)"
    --bar-radius="calc(var(--radius-lg) - 1px)"
  >
    {#if own}
      <strong>You are in emergency.</strong> Everything that you send is an emergency.
    {:else}
      <strong>{word}.</strong>
    {/if}
    {groupEffect}
    {#if raisesAlert}Your alert goes with it.{/if}
    {#if !own && priority === 'emergency'}
      All that you send afterwards is an emergency too, until you end it.
    {/if}
    {#if own}<Denial reason={denial} />{/if}
    {#snippet actions()}
      {#if own}<Button small disabled={denial !== undefined} onclick={() => (ending = true)}
          >End my emergency</Button
        >{/if}
    {/snippet}
  </PriorityBar>
{/if}
{#if ending}
  <ConfirmDialog
    title="End your emergency?"
    verb="End my emergency"
    onconfirm={() => tell({ command: 'end-own-emergency' })}
    onclose={() => (ending = false)}
  >
    <p>
      Your alerts are cancelled, and what you send goes at normal priority again. A group stays in
      emergency until that is ended too.
    </p>
  </ConfirmDialog>
{/if}
