<!-- @component A group's state or a unit's alert, over its conversation. -->
<script lang="ts">
  import type { Alarm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Denial from '../../controls/Denial.svelte';
  import Time from '../../controls/Time.svelte';
  import { describeAlarm, priorityLooks } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { cancelDenial } from '../../state/rights';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';
  import AlarmCondition from './AlarmCondition.svelte';
  import CancelDialog from './CancelDialog.svelte';
  import PriorityBar from './PriorityBar.svelte';

  let { alarm }: { alarm: Alarm } = $props();

  const desk = getDesk();
  let ending = $state(false);

  const isGroup = $derived(alarm.kind === 'group');
  const denial = $derived(isGroup ? cancelDenial(desk.ownDenied, alarm) : undefined);
  const problem = $derived(emergencies.problemOf(alarm));
</script>

<PriorityBar
  label={isGroup ? t('emergencies-group-state') : t('emergencies-unit-alert')}
  priority={alarm.priority}
>
  <strong
    ><Sentence
      key="emergencies-priority-since-time"
      args={{ priority: priorityLooks()[alarm.priority].word }}
      >{#snippet time()}<Time at={alarm.raised_at} />{/snippet}</Sentence
    ></strong
  >
  <bdi>{describeAlarm(alarm, desk.directory).what}.</bdi>
  {#if problem}<p>{describeProblem(problem)}</p>{/if}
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
        {t('emergencies-end')}
      </Button>
    {/if}
  {/snippet}
</PriorityBar>
{#if ending}<CancelDialog {alarm} onclose={() => (ending = false)} />{/if}
