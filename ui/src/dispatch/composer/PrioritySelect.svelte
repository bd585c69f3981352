<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import type { Party, Priority } from '../../bridge/protocol';
  import DeniedButton from '../../controls/DeniedButton.svelte';
  import Select from '../../controls/Select.svelte';
  import { PRIORITY_LOOKS } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { priorityDenial, priorityDenials } from '../../state/rights';

  let { party, value = $bindable() }: { party: Party; value: Priority } = $props();
  const desk = getDesk();

  const denied = $derived(desk.denied(party));
  const priorities = $derived<Priority[]>(
    party.kind === 'group' ? ['normal', 'imminent-peril', 'emergency'] : ['normal', 'emergency'],
  );
  const options = $derived(
    priorities.map((priority) => ({
      value: priority,
      label: priority === 'normal' ? 'Normal priority' : PRIORITY_LOOKS[priority].word,
      disabled: priorityDenial(denied, priority) !== undefined,
    })),
  );
  const reason = $derived(priorityDenials(denied, priorities));
</script>

<Select
  quiet
  label="Priority"
  {options}
  disabled={emergencies.ownEmergency && !desk.offNetwork}
  bind:value
/>
{#if reason}<DeniedButton label="Higher priority" icon={LockIcon} {reason} />{/if}
