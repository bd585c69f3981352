<!-- @component A group's state or a unit's alert, over its conversation. -->
<script lang="ts">
  import type { Alarm } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Denial from '../controls/Denial.svelte';
  import Time from '../controls/Time.svelte';
  import { describeAlarm, PRIORITY_LOOKS } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { cancelDenial } from '../state/rights';
  import AlarmCondition from './AlarmCondition.svelte';
  import CancelDialog from './CancelDialog.svelte';
  import PriorityBar from './PriorityBar.svelte';

  let { alarm }: { alarm: Alarm } = $props();

  const desk = getDesk();
  let ending = $state(false);

  const isGroup = $derived(alarm.kind === 'group');
  const denial = $derived(isGroup ? cancelDenial(desk.view.denied, alarm) : undefined);
  const problem = $derived(emergencies.problemOf(alarm));
</script>

<PriorityBar label={isGroup ? 'Group state' : 'Unit’s alert'} priority={alarm.priority}>
  <strong>{PRIORITY_LOOKS[alarm.priority].word} since <Time at={alarm.raised_at} />.</strong>
  <bdi>{describeAlarm(alarm, desk.directory).what}.</bdi>
  {#if problem}<p>{problem.message}</p>{/if}
  <Denial reason={denial} />
  {#snippet actions()}
    <AlarmCondition {alarm} />
    {#if isGroup}
      <Button
        small
        disabled={denial !== undefined}
        busy={alarm.state === 'cancelling' && !alarm.problem}
        onclick={() => (ending = true)}
      >
        End
      </Button>
    {/if}
  {/snippet}
</PriorityBar>
{#if ending}<CancelDialog {alarm} onclose={() => (ending = false)} />{/if}
