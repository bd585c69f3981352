<!-- @component The priority for a live session or transfer, and what choosing it will do. -->
<script lang="ts">
  import type { Party, Priority } from '../../bridge/protocol';
  import Choices from '../../controls/Choices.svelte';
  import Denial from '../../controls/Denial.svelte';
  import Hint from '../../controls/Hint.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { priorityDenial, priorityDenials } from '../../state/rights';
  import { t } from '../../words/catalogue.svelte';
  import { describeGroupEffect } from './group-effect';

  interface Props {
    party: Party;
    among: Priority[];
    value: Priority;
  }

  let { party, among, value = $bindable() }: Props = $props();
  const desk = getDesk();

  const denied = $derived(desk.denied(party));
  const offered = $derived(
    among.filter((priority) => party.kind === 'group' || priority !== 'imminent-peril'),
  );
  const options = $derived(
    offered.map((priority) => ({
      value: priority,
      label: priorityLooks()[priority].word,
      disabled: priorityDenial(denied, priority) !== undefined,
    })),
  );
  const ownEffect = $derived.by(() => {
    if (value !== 'emergency') return '';
    return emergencies.ownEmergency
      ? t('emergencies-you-are-in-emergency')
      : t('common-all-that-you-send-afterwards');
  });
</script>

<Choices question={t('common-priority')} {options} bind:value />
<Denial reason={priorityDenials(denied, offered)} />
<Hint message={`${describeGroupEffect(party, value, desk.directory)} ${ownEffect}`.trim()} />
