<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Unplug from '@lucide/svelte/icons/unplug';
  import VolumeX from '@lucide/svelte/icons/volume-x';
  import { remedyFor } from '../assistant/remedies';
  import Remedy from '../assistant/Remedy.svelte';
  import { tell } from '../bridge';
  import Button from '../controls/Button.svelte';
  import Time from '../controls/Time.svelte';
  import { countOf } from '../format/quantity';
  import { isStale } from '../items/held';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';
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
</script>

{#if session.outage}
  <OutageBanner outage={session.outage} />
{:else if lost}
  <Banner icon={Unplug} urgent>
    <strong>
      {desk.offNetwork ? 'Not listening off-network' : 'No link to the network'} since <Time
        at={link.since}
        seconds
      />.
    </strong>
    Nothing can arrive.
    {#if waiting > 0}
      {countOf(waiting, 'item')} waiting in the outbox.
    {:else}
      What you send will wait in the outbox.
    {/if}
    <p>{(silencing.problem ?? checking.problem ?? reconnecting.problem ?? link.reason)?.message}</p>
    {#snippet action()}
      {#if emergencies.linkAlarm}
        <Button
          icon={VolumeX}
          onclick={() => silencing.run(() => tell({ command: 'acknowledge-link' }))}
        >
          Silence the alarm
        </Button>
      {/if}
      {#if !desk.offNetwork}
        <Button onclick={() => (desk.navigation.dialog = 'off-network')}>Go off-network…</Button>
      {/if}
      {#if remedyFor(link.reason)}
        {#if !assisting}<Remedy problem={link.reason} onsignin={() => desk.check('sign-in')} />{/if}
      {:else}
        {#if !assisting && !desk.onBuiltInLab && !desk.offNetwork}
          <Button busy={checking.busy} onclick={() => checking.run(() => desk.check())}>
            Check the connection
          </Button>
        {/if}
        <Button
          busy={reconnecting.busy || link.state === 'connecting'}
          onclick={() => reconnecting.run(() => tell({ command: 'reconnect' }))}
        >
          Try now
        </Button>
      {/if}
    {/snippet}
  </Banner>
{:else if held[0]}
  {@const oldest = held[0]}
  <Banner icon={Hourglass} urgent>
    <strong>{countOf(held.length, 'item')} not sent.</strong>
    {#if !held.some((item) => desk.isOfOtherMode(item))}
      What {held.every(isStale) ? 'has waited over five minutes' : 'is held'} goes only if you say so.
    {:else if desk.offNetwork}
      What was written on the network goes only if you say so, and then only to those nearby.
    {:else}
      What was written off-network goes only if you say so, and then through the network.
    {/if}
    {#snippet action()}
      <Button onclick={() => desk.navigation.reveal(oldest)}>Review</Button>
    {/snippet}
  </Banner>
{/if}
