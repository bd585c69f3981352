<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import VolumeX from '@lucide/svelte/icons/volume-x';
  import { remedyFor } from '../features/assistant/remedies';
  import Remedy from '../features/assistant/Remedy.svelte';
  import { tell } from '../bridge';
  import Button from '../controls/Button.svelte';
  import { keepingPlace } from '../controls/keep-place';
  import Time from '../controls/Time.svelte';
  import { Action } from '../state/queries/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Sentence from '../words/Sentence.svelte';
  import Banner from './Banner.svelte';

  const desk = getDesk();
  const reconnecting = new Action();
  const silencing = new Action();
  const checking = new Action();

  const link = $derived(desk.view.link);
  // The assistant has the same controls among its steps.
  const assisting = $derived(desk.navigation.screen === 'assistant');
  const waiting = $derived(desk.outbox.items.length);

  function act(action: Action, command: 'acknowledge-link' | 'reconnect') {
    return action.run(() => tell({ command }));
  }
</script>

<Banner icon={Unplug} urgent>
  <strong>
    <Sentence key="shell-no-link-since" args={{ offNetwork: desk.offNetwork }}
      >{#snippet time()}<Time at={link.since} seconds />{/snippet}</Sentence
    >
  </strong>
  {t('shell-nothing-can-arrive')}
  {describeProblem(silencing.problem ?? checking.problem ?? reconnecting.problem ?? link.reason)}
  {#if waiting > 0}
    {t('shell-count-items-waiting-in-outbox', { count: waiting })}
  {:else}
    {t('shell-what-you-send-will-wait')}
  {/if}
  {#snippet action()}
    {#if emergencies.linkAlarm}
      <Button small icon={VolumeX} onclick={keepingPlace(() => act(silencing, 'acknowledge-link'))}>
        {t('shell-silence-alarm')}
      </Button>
    {/if}
    {#if !desk.offNetwork}
      <Button small onclick={() => (desk.navigation.dialog = 'off-network')}
        >{t('common-go-off-network')}</Button
      >
    {/if}
    {#if remedyFor(link.reason)}
      {#if !assisting}<Remedy
          small
          problem={link.reason}
          onsignin={() => desk.check('sign-in')}
        />{/if}
    {:else}
      {#if !assisting && !desk.onBuiltInLab && !desk.offNetwork}
        <Button small busy={checking.busy} onclick={() => checking.run(() => desk.check())}>
          {t('common-check-connection')}
        </Button>
      {/if}
      <Button
        small
        busy={reconnecting.busy || link.state === 'connecting'}
        onclick={keepingPlace(() => act(reconnecting, 'reconnect'))}
      >
        {t('shell-try-now')}
      </Button>
    {/if}
  {/snippet}
</Banner>
