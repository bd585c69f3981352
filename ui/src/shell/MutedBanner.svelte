<!-- @component Stands while a browser's autoplay policy keeps the alarms silent. -->
<script lang="ts">
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import { transport } from '../bridge';
  import { t } from '../words/catalogue.svelte';
  import Banner from './Banner.svelte';
</script>

{#if transport.isMuted?.()}
  <Banner icon={VolumeOff}>{t('shell-browser-keeps-alarms-silent')}</Banner>
{/if}
