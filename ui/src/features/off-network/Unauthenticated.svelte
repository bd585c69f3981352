<!-- @component Marks a unit's status or position that came off-network. -->
<script lang="ts">
  import { offNetworkLook } from '../../format/off-network';
  import { t } from '../../words/catalogue.svelte';

  const look = $derived(offNetworkLook());
</script>

<span
  role="img"
  aria-label={t('off-network-not-authenticated')}
  title={t('off-network-sender-is-not-authenticated')}
  data-tone={look.tone}><look.icon /></span
>

<style>
  span {
    --icon-size: 0.75rem;
    display: flex;
    align-self: center;
    color: var(--tone-ink);
  }
</style>
