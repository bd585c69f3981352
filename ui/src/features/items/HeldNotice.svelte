<!-- @component What waits in the outbox for the user's word. -->
<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Notice from '../../shell/Notice.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { isStale } from './held';

  const desk = getDesk();
  const held = $derived(desk.outbox.items.filter(({ state }) => state === 'held'));
</script>

{#if held[0]}
  {@const oldest = held[0]}
  <Notice
    icon={Hourglass}
    news={held.at(-1)?.key}
    showLabel={t('shell-review')}
    onshow={() => desk.navigation.reveal(oldest)}
  >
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
  </Notice>
{/if}
