<!-- @component Makes a nearby unit send with no server. -->
<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import type { Action, GroupId } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { getDesk } from '../state/desk.svelte';
  import Steering from './Steering.svelte';

  interface Props {
    /** Null for this desk alone. */
    group: GroupId | null;
    /** The destination, by name. */
    where: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { group, where, carryOut }: Props = $props();
  const desk = getDesk();
  let text = $state('Can anyone hear me?');
</script>

<Steering
  name="Off-network"
  text={desk.offNetwork
    ? 'Straight to those nearby (MONP).'
    : 'This desk hears it only while off-network.'}
  {carryOut}
>
  {#snippet children(steer)}
    <form
      onsubmit={(event) => {
        event.preventDefault();
        steer({ action: 'send-direct', group, text }, `Sent a text directly to ${where}`);
      }}
    >
      <input class="input" dir="auto" aria-label="Off-network text" bind:value={text} />
      <Button type="submit" icon={SendHorizontal} disabled={!text.trim()}>Direct text</Button>
    </form>
    <Button
      icon={Camera}
      onclick={() =>
        steer({ action: 'send-direct', group, text: null }, `Sent a photo directly to ${where}`)}
    >
      Direct photo
    </Button>
  {/snippet}
</Steering>

<style>
  form {
    display: flex;
    gap: var(--space-2);
  }

  input {
    width: 11rem;
    font-size: var(--text-md);
  }
</style>
