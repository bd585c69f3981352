<script lang="ts">
  import CopyButton from '../../controls/CopyButton.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { key }: { key: string } = $props();
  let code = $state<HTMLElement>();
</script>

<div>
  <p>{t('inquiry-signed-with-key')}</p>
  <p class="flex-row gap-1">
    <code class="selectable" bind:this={code}>{key}</code>
    <CopyButton label={t('inquiry-copy-fingerprint')} source={code} />
  </p>
</div>
