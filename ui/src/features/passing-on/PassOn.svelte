<!-- @component The buttons that forward an item, and that replace a file with a new version. -->
<script lang="ts">
  import FilePen from '@lucide/svelte/icons/file-pen';
  import ForwardIcon from '@lucide/svelte/icons/forward';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { item }: { item: Item } = $props();
  const desk = getDesk();

  const canReplace = $derived(item.actions.includes('replace'));
  const canForward = $derived(item.actions.includes('forward'));
</script>

{#if canReplace || canForward}
  <div class="cluster gap-1">
    {#if canReplace}
      <Button small icon={FilePen} onclick={() => desk.replace(item)}
        >{t('audiences-replace-button')}</Button
      >
    {/if}
    {#if canForward}
      <Button small icon={ForwardIcon} onclick={() => (desk.navigation.dialog = { forward: item })}>
        {t('audiences-forward-button')}
      </Button>
    {/if}
  </div>
{/if}
