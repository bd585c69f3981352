<!-- @component The way off the network and back, in the account's menu. -->
<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Warning from '../controls/Warning.svelte';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';

  let { ondone }: { ondone: () => void } = $props();
  const desk = getDesk();
  const returning = new Action();

  function ask() {
    ondone();
    desk.navigation.dialog = 'off-network';
  }

  async function goBack() {
    await returning.run(() => desk.setOffNetwork(false));
    if (!returning.problem) ondone();
  }
</script>

<div>
  <h2>Off-network</h2>
  <p class="caption">Texts and files go straight to those nearby, with no server.</p>
  {#if desk.offNetwork}
    <Button small busy={returning.busy} onclick={goBack}>Go back on the network</Button>
  {:else}
    <Button small onclick={ask}>Go off-network…</Button>
  {/if}
  <Warning message={returning.problem?.message} />
</div>

<style>
  div {
    display: grid;
    justify-items: start;
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--line);
  }

  p {
    margin-bottom: var(--space-2);
  }
</style>
