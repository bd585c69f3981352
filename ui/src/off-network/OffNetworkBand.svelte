<!-- @component On every screen for as long as the desk is off-network. It cannot be dismissed. -->
<script lang="ts">
  import Button from '../controls/Button.svelte';
  import { OFF_NETWORK } from '../format/off-network';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import NearbyMenu from './NearbyMenu.svelte';

  const desk = getDesk();
  const returning = new Action();

  function goBack() {
    // The band goes with the mode, and would take the focus with it.
    if (desk.navigation.screen === 'dispatch') desk.navigation.composerWanted = true;
    return returning.run(() => desk.setOffNetwork(false));
  }
</script>

<div class="band" role="group" aria-label="Off-network">
  <OFF_NETWORK.icon />
  <p role="alert">
    <strong>Off-network.</strong>
    Alerts neither leave nor arrive. Senders are not authenticated.
    {returning.problem?.message}
  </p>
  <div class="actions">
    <NearbyMenu />
    <Button busy={returning.busy} onclick={goBack}>Go back on the network</Button>
  </div>
</div>

<style>
  .band {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    background: var(--off-network-loud);
    color: var(--on-off-network);
  }

  .band > :global(.lucide) {
    --icon-size: 1.25rem;
  }

  p {
    flex: 1;
    font-weight: var(--weight-medium);
    overflow-wrap: anywhere;
  }

  strong {
    margin-right: var(--space-1);
    font-size: var(--text-lg);
  }

  .actions {
    display: flex;
    flex: none;
    gap: var(--space-2);
  }

  .actions :global(button:focus-visible) {
    outline-color: var(--on-off-network);
  }
</style>
