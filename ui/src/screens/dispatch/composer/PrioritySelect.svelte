<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import type { Priority } from '../../../bridge/protocol';
  import DeniedButton from '../../../controls/DeniedButton.svelte';
  import Select from '../../../controls/Select.svelte';
  import { priorityLooks } from '../../../format/alarm';
  import { getDesk } from '../../../state/desk.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { priorityDenial, priorityDenials } from '../../../state/rights';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { draft, value = $bindable() }: { draft: Draft; value: Priority } = $props();
  const desk = getDesk();

  const denied = $derived(desk.denied(draft.party));
  const priorities = $derived<Priority[]>(
    value === 'imminent-peril' || desk.audienceOf(draft).every(({ kind }) => kind === 'group')
      ? ['normal', 'imminent-peril', 'emergency']
      : ['normal', 'emergency'],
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
