<!-- @component Marks a unit's status or position that came off-network, and shows nothing for any other. -->
<script lang="ts">
  import type { UserId } from '../bridge/protocol';
  import { offNetworkLook } from '../format/off-network';
  import { units } from '../state/units.svelte';
  import { t } from '../words/catalogue.svelte';

  let { user, at }: { user: UserId; at: string | null } = $props();
  const look = $derived(offNetworkLook());
</script>

{#if units.cameOffNetwork(user, at)}
  <span
    role="img"
    aria-label={t('off-network-not-authenticated')}
    title={t('off-network-sender-is-not-authenticated')}
    data-tone={look.tone}><look.icon /></span
  >
{/if}

<style>
  span {
    --icon-size: 0.75rem;
    display: flex;
    align-self: center;
    color: var(--tone-ink);
  }
</style>
