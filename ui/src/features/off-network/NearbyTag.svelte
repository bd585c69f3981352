<!-- @component Marks a unit that has been heard off-network. -->
<script lang="ts">
  import type { Party } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { offNetworkLook } from '../../format/off-network';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { party }: { party: Party } = $props();
  const desk = getDesk();
  const look = $derived(offNetworkLook());
</script>

{#if party.kind === 'user' && desk.nearby.has(party.id)}
  <Tag tone={look.tone} title={t('off-network-nearby-heard-off-network')}>
    <span class="icon"><look.icon /></span><span class="wide-only">{t('common-nearby')}</span>
  </Tag>
{/if}

<style>
  .icon {
    display: none;
  }

  /* A narrow list needs its room for the name. */
  @media (max-width: 1100px) {
    .icon {
      display: flex;
    }
  }
</style>
