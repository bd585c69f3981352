<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import type { Party, Priority } from '../../../bridge/protocol';
  import DeniedButton from '../../../controls/DeniedButton.svelte';
  import Select from '../../../controls/Select.svelte';
  import { priorityLooks } from '../../../format/alarm';
  import { getDesk } from '../../../state/desk.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { priorityDenial, priorityDenials } from '../../../state/rights';
  import { t } from '../../../words/catalogue.svelte';

  let { party, value = $bindable() }: { party: Party; value: Priority } = $props();
  const desk = getDesk();

  const denied = $derived(desk.denied(party));
  const priorities = $derived<Priority[]>(
    party.kind === 'group' ? ['normal', 'imminent-peril', 'emergency'] : ['normal', 'emergency'],
  );
  const options = $derived(
    priorities.map((priority) => ({
      value: priority,
      label: priority === 'normal' ? t('composer-normal-priority') : priorityLooks()[priority].word,
      disabled: priorityDenial(denied, priority) !== undefined,
    })),
  );
  const reason = $derived(priorityDenials(denied, priorities));
</script>

<Select
  quiet
  label={t('common-priority')}
  {options}
  disabled={emergencies.ownEmergency && !desk.offNetwork}
  bind:value
/>
{#if reason}<DeniedButton label={t('composer-higher-priority')} icon={LockIcon} {reason} />{/if}
