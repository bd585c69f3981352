<!-- @component The way off the network and back, in the account's menu. -->
<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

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
  <h2>{t('common-off-network')}</h2>
  <p class="caption">{t('off-network-texts-and-files-go-straight')}</p>
  {#if desk.offNetwork}
    <Button small busy={returning.busy} onclick={goBack}
      >{t('off-network-go-back-on-network')}</Button
    >
  {:else}
    <Button small onclick={ask}>{t('common-go-off-network')}</Button>
  {/if}
  <Warning problem={returning.problem} />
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
