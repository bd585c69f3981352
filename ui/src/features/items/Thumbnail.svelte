<script lang="ts">
  import { ask } from '../../bridge';
  import type { FileInfo, Item } from '../../bridge/protocol';
  import { plainLine } from '../../format/text';
  import { isAtHand } from '../../state/transfers.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { item, file }: { item: Item; file: FileInfo } = $props();

  const isImage = $derived(
    /^image\/(png|jpeg)$/i.test(file.media_type ?? '') || /\.(png|jpe?g)$/i.test(file.name),
  );
  // Only the key is watched, so that a report does not fetch the picture again.
  const key = $derived(isImage && isAtHand(item) ? item.key : null);
  const source = $derived(
    key === null ? null : ask({ command: 'thumbnail', item: key }).catch(() => null),
  );
</script>

{#if source}
  {#await source}
    <div class="frame"></div>
  {:then src}
    {#if src}<img
        class="frame"
        {src}
        alt={t('items-preview-of-name', { name: plainLine(file.name) })}
        draggable="false"
      />{/if}
  {/await}
{/if}

<style>
  /* The height is fixed, so a picture that loads late moves nothing. */
  .frame {
    flex: none;
    width: 100%;
    height: var(--thumbnail-height, 10rem);
    border-radius: var(--radius);
    background: var(--canvas);
    object-fit: contain;
  }
</style>
