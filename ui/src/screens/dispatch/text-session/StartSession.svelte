<script lang="ts">
  import Radio from '@lucide/svelte/icons/radio';
  import type { Party, Priority } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import ConfirmDialog from '../../../controls/ConfirmDialog.svelte';
  import DeniedButton from '../../../controls/DeniedButton.svelte';
  import PriorityChoice from '../../emergencies/PriorityChoice.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { party }: { party: Party } = $props();
  const desk = getDesk();

  let asking = $state(false);
  let among = $state.raw<Priority[]>([]);
  let priority = $state<Priority>('normal');

  const denial = $derived(desk.denied(party).text);

  function ask() {
    among = emergencies.ownEmergency ? ['emergency'] : ['normal', 'imminent-peril', 'emergency'];
    priority = among[0] ?? 'normal';
    asking = true;
  }

  function close() {
    asking = false;
    if (desk.textSessions.with(party)) desk.navigation.write(party);
  }

  async function start() {
    await session.change({ command: 'start-session', party, priority, alias: desk.alias });
  }
</script>

{#if denial}
  <DeniedButton
    label={t('dispatch-start-live-session')}
    icon={Radio}
    placement="below-end"
    reason={denial}
  />
{:else}
  <Button
    variant="quiet"
    icon={Radio}
    label={t('dispatch-start-live-session')}
    disabled={desk.textSessions.with(party) !== undefined}
    onclick={ask}
  />
{/if}
{#if asking}
  <ConfirmDialog
    title={t('dispatch-start-live-session-with-party', { party: desk.directory.partyName(party) })}
    verb={t('dispatch-start-session')}
    emergency={priority === 'emergency'}
    onconfirm={start}
    onclose={close}
  >
    <p>
      {t('dispatch-it-keeps-line-open')}
    </p>
    <PriorityChoice {party} {among} bind:value={priority} />
  </ConfirmDialog>
{/if}
