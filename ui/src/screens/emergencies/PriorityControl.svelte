<!-- @component Raises or cancels the priority of a live session or transfer, and shows the answer. -->
<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import type { Party, Priority } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Denial from '../../controls/Denial.svelte';
  import Tag from '../../controls/Tag.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { endingDenial, priorityDenial } from '../../state/rights';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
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
  let to = $state<Priority>('emergency');

  const request = $derived(emergencies.requestFor(party));
  const denied = $derived(desk.denied(party));

  function ask(question: 'raise' | 'cancel') {
    const mayBePeril = priority === 'normal' && party.kind === 'group' && !denied['imminent-peril'];
    to = mayBePeril ? 'imminent-peril' : 'emergency';
    asking = question;
  }
</script>

{#if request && !request.granted}
  <Tag icon={ClockIcon}>{t('emergencies-asked-for-priority', { priority: request.priority })}</Tag>
{:else if request?.priority === priority}
  <Tag icon={CheckIcon}>{t('emergencies-priority-granted')}</Tag>
{/if}
{#if priority !== 'emergency'}
  <Button small onclick={() => ask('raise')}>{t('emergencies-raise-priority')}</Button>
{/if}
{#if priority !== 'normal'}
  <Button small onclick={() => ask('cancel')}>{t('emergencies-cancel-priority')}</Button>
{/if}

{#if asking === 'raise'}
  <ConfirmDialog
    title={t('emergencies-raise-priority-question', { subject })}
    verb={t('emergencies-raise-to-priority', { priority: to })}
    emergency={to === 'emergency'}
    disabled={priorityDenial(denied, to) !== undefined}
    about={priority}
    onconfirm={() => onchange(to)}
    onclose={() => (asking = null)}
  >
    <PriorityChoice
      {party}
      among={priority === 'normal' ? ['imminent-peril', 'emergency'] : ['emergency']}
      bind:value={to}
    />
  </ConfirmDialog>
{:else if asking === 'cancel'}
  {@const state = emergencies.standingFor(party)}
  {@const denial = endingDenial(desk.ownDenied, priority)}
  <ConfirmDialog
    title={t('emergencies-cancel-state-question', { priority })}
    verb={t('emergencies-cancel-state', { priority })}
    disabled={denial !== undefined}
    about={[priority, state && emergencies.callOf(state)].join()}
    onconfirm={() => onchange('normal')}
    onclose={() => (asking = null)}
  >
    <p>
      {t('emergencies-goes-on-at-normal', { subject })}
      {#if party.kind === 'group'}
        <Sentence
          key="emergencies-this-also-ends-emergency-on-party"
          args={{ priority }}
          names={{ party: desk.directory.partyName(party) }}
        />
      {/if}
    </p>
    <Denial reason={denial} />
  </ConfirmDialog>
{/if}
