<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Unplug from '@lucide/svelte/icons/unplug';
  import VolumeX from '@lucide/svelte/icons/volume-x';
  import { remedyFor } from '../features/assistant/remedies';
  import Remedy from '../features/assistant/Remedy.svelte';
  import { tell } from '../bridge';
  import Button from '../controls/Button.svelte';
  import { keepingPlace } from '../controls/keep-place';
  import Time from '../controls/Time.svelte';
  import { isStale } from '../features/items/held';
  import { Action } from '../state/queries/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Sentence from '../words/Sentence.svelte';
  import Banner from './Banner.svelte';
  import OutageBanner from './OutageBanner.svelte';

  const desk = getDesk();
  const reconnecting = new Action();
  const silencing = new Action();
  const checking = new Action();

  const link = $derived(desk.view.link);
  // An attempt to reconnect keeps the reason, and so the banner. The first connection has none.
  const lost = $derived(link.state === 'down' || (link.state === 'connecting' && link.reason));
  // The assistant has the same controls among its steps.
  const assisting = $derived(desk.navigation.screen === 'assistant');
  const waiting = $derived(desk.outbox.items.length);
  const held = $derived(desk.outbox.items.filter(({ state }) => state === 'held'));

  function act(action: Action, command: 'acknowledge-link' | 'reconnect') {
    return action.run(() => tell({ command }));
  }
</script>

{#if session.outage}
  <OutageBanner outage={session.outage} />
{:else if lost}
  <Banner icon={Unplug} urgent>
    <strong>
      <Sentence key="shell-no-link-since" args={{ offNetwork: desk.offNetwork }}
        >{#snippet time()}<Time at={link.since} seconds />{/snippet}</Sentence
      >
    </strong>
    {t('shell-nothing-can-arrive')}
    {#if waiting > 0}
      {t('shell-count-items-waiting-in-outbox', { count: waiting })}
    {:else}
      {t('shell-what-you-send-will-wait')}
    {/if}
    <p>
      {describeProblem(
        silencing.problem ?? checking.problem ?? reconnecting.problem ?? link.reason,
      )}
    </p>
    {#snippet action()}
      {#if emergencies.linkAlarm}
        <Button icon={VolumeX} onclick={keepingPlace(() => act(silencing, 'acknowledge-link'))}>
          {t('shell-silence-alarm')}
        </Button>
      {/if}
      {#if !desk.offNetwork}
        <Button onclick={() => (desk.navigation.dialog = 'off-network')}
          >{t('common-go-off-network')}</Button
        >
      {/if}
      {#if remedyFor(link.reason)}
        {#if !assisting}<Remedy problem={link.reason} onsignin={() => desk.check('sign-in')} />{/if}
      {:else}
        {#if !assisting && !desk.onBuiltInLab && !desk.offNetwork}
          <Button busy={checking.busy} onclick={() => checking.run(() => desk.check())}>
            {t('common-check-connection')}
          </Button>
        {/if}
        <Button
          busy={reconnecting.busy || link.state === 'connecting'}
          onclick={keepingPlace(() => act(reconnecting, 'reconnect'))}
        >
          {t('shell-try-now')}
        </Button>
      {/if}
    {/snippet}
  </Banner>
{:else if held[0]}
  {@const oldest = held[0]}
  <Banner icon={Hourglass} urgent>
    <strong>{t('shell-count-items-not-sent', { count: held.length })}</strong>
    {#if !held.some((item) => desk.isOfOtherMode(item))}
      {held.every(isStale)
        ? t('shell-what-has-waited-over-five')
        : t('shell-what-is-held-goes-only')}
    {:else if desk.offNetwork}
      {t('shell-what-was-written-on-network')}
    {:else}
      {t('shell-what-was-written-off-network')}
    {/if}
    {#snippet action()}
      <Button onclick={() => desk.navigation.reveal(oldest)}>{t('shell-review')}</Button>
    {/snippet}
  </Banner>
{/if}
