<script lang="ts">
  import type { Snippet } from 'svelte';
  import { formatSize } from '../../format/quantity';
  import FileIcon from './FileIcon.svelte';
  import FileName from './FileName.svelte';

  interface Props {
    name: string;
    size: number | null;
    /** Follow the size; false ones are left out. */
    notes?: (string | false)[];
    /** Buttons at the end. */
    children?: Snippet;
  }

  let { name, size, notes = [], children }: Props = $props();
  const caption = $derived([size !== null && formatSize(size), ...notes].filter(Boolean));
</script>

<div class="file">
  <FileIcon {name} />
  <div class="words">
    <FileName {name} />
    <p class="caption truncate">{caption.join(' · ')}</p>
  </div>
  {@render children?.()}
</div>

<style>
  .file {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    min-width: 0;
  }

  .words {
    flex: 1;
    min-width: 0;
    margin-left: var(--space-2);
    line-height: 1.3;
  }
</style>
