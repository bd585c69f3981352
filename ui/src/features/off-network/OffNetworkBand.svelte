<!-- @component On every screen for as long as the desk is off-network. It cannot be dismissed. -->
<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import { offNetworkLook } from '../../format/off-network';
  import Banner from '../../shell/Banner.svelte';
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

<Banner icon={look.icon} tone={look.tone} label={t('common-off-network')} urgent>
  <strong>{t('off-network-off-network')}</strong>
  {describeProblem(returning.problem) ?? t('off-network-only-nearby-alerts')}
  {#snippet action()}
    <NearbyMenu />
    <Button small busy={returning.busy} onclick={goBack}
      >{t('off-network-go-back-on-network')}</Button
    >
  {/snippet}
</Banner>
