<!-- @component Raises or cancels the priority of a live session or transfer, and shows the answer. -->
<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import type { Party, Priority } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Denial from '../controls/Denial.svelte';
  import Tag from '../controls/Tag.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { endingDenial, priorityDenial } from '../state/rights';
  import PriorityChoice from './PriorityChoice.svelte';

  interface Props {
    subject: 'session' | 'transfer';
    party: Party;
    priority: Priority;
    /** Rejects if the network refuses. */
    onchange: (priority: Priority) => Promise<void>;
  }

  let { subject, party, priority, onchange }: Props = $props();
  const desk = getDesk();

  let asking = $state<'raise' | 'cancel' | null>(null);
  // Fixed as the dialog opens, so that a change from the network does not alter the question.
  let from = $state<Priority>('normal');
  let to = $state<Priority>('emergency');

  const request = $derived(emergencies.requestFor(party));
  const denied = $derived(desk.denied(party));
  const wordFor = (priority: Priority) => PRIORITY_LOOKS[priority].word.toLowerCase();

  function ask(question: 'raise' | 'cancel') {
    const mayBePeril = priority === 'normal' && party.kind === 'group' && !denied['imminent-peril'];
    from = priority;
    to = mayBePeril ? 'imminent-peril' : 'emergency';
    asking = question;
  }
</script>

{#if request && !request.granted}
  <Tag icon={ClockIcon}>Asked for {wordFor(request.priority)}</Tag>
{:else if request?.priority === priority}
  <Tag icon={CheckIcon}>Priority granted</Tag>
{/if}
{#if priority !== 'emergency'}
  <Button small onclick={() => ask('raise')}>Raise priority…</Button>
{/if}
{#if priority !== 'normal'}
  <Button small onclick={() => ask('cancel')}>Cancel priority…</Button>
{/if}

{#if asking === 'raise'}
  <ConfirmDialog
    title="Raise the priority of this {subject}?"
    verb="Raise to {wordFor(to)}"
    emergency={to === 'emergency'}
    disabled={priorityDenial(denied, to) !== undefined}
    onconfirm={() => onchange(to)}
    onclose={() => (asking = null)}
  >
    <PriorityChoice
      {party}
      among={from === 'normal' ? ['imminent-peril', 'emergency'] : ['emergency']}
      bind:value={to}
    />
  </ConfirmDialog>
{:else if asking === 'cancel'}
  {@const denial = endingDenial(desk.view.denied, from)}
  <ConfirmDialog
    title="Cancel the {wordFor(from)}?"
    verb="Cancel the {wordFor(from)}"
    disabled={denial !== undefined}
    onconfirm={() => onchange('normal')}
    onclose={() => (asking = null)}
  >
    <p>
      The {subject} goes on at normal priority.
      {#if party.kind === 'group'}
        This also ends the {wordFor(from)} on <bdi>{desk.directory.partyName(party)}</bdi>, and
        every member is told that it is over.
      {/if}
    </p>
    <Denial reason={denial} />
  </ConfirmDialog>
{/if}
