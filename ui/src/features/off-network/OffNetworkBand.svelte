<!-- @component On every screen for as long as the desk is off-network. It cannot be dismissed. -->
<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import { offNetworkLook } from '../../format/off-network';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import NearbyMenu from './NearbyMenu.svelte';

  const desk = getDesk();
  const returning = new Action();

  function goBack() {
    // The band goes with the mode, and would take the focus with it.
    if (desk.navigation.screen === 'dispatch') desk.navigation.composerWanted = true;
    return returning.run(() => desk.setOffNetwork(false));
  }
  const look = $derived(offNetworkLook());
</script>

<div class="band flex-row gap-3" role="group" aria-label={t('common-off-network')}>
  <look.icon />
  <p role="alert">
    <strong>{t('off-network-off-network')}</strong>
    {t('off-network-alerts-neither-leave-nor-arrive')}
    {describeProblem(returning.problem)}
  </p>
  <div class="actions flex-row">
    <NearbyMenu />
    <Button busy={returning.busy} onclick={goBack}>{t('off-network-go-back-on-network')}</Button>
  </div>
</div>

<style>
  .band {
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
    flex: none;
  }

  .actions :global(button:focus-visible) {
    outline-color: var(--on-off-network);
  }
</style>
