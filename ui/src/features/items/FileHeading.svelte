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

<div class="file flex-row gap-1">
  <FileIcon {name} />
  <div class="words fill">
    <FileName {name} />
    <p class="caption truncate">{caption.join(' · ')}</p>
  </div>
  {@render children?.()}
</div>

<style>
  .file {
    min-width: 0;
  }

  .words {
    margin-left: var(--space-2);
    line-height: 1.3;
  }
</style>
