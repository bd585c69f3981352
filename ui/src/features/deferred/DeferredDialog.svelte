<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import DeferredList from './DeferredList.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const { navigation } = getDesk();

  let attempt = $state(0);
  const askAgain = () => (attempt += 1);
</script>

<Dialog title={t('dispatch-files-you-can-still-fetch')} {onclose} --dialog-width="34rem">
  {#snippet children(close)}
    <div class="split-row gap-3">
      <p class="caption">
        {t('dispatch-what-network-still-holds-for-you')}
      </p>
      <Button small icon={RefreshCw} onclick={askAgain}>{t('common-refresh')}</Button>
    </div>
    <div class="files flex-column framed focus-anchor" tabindex="-1">
      {#key attempt}
        <DeferredList
          onretry={askAgain}
          onshow={(item) => {
            close();
            navigation.reveal(item);
          }}
        />
      {/key}
    </div>
  {/snippet}
</Dialog>

<style>
  .files {
    height: min(24rem, 55vh);
    overflow: hidden auto;
  }
</style>
