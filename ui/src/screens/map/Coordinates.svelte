<script lang="ts">
  import type { Position } from '../../bridge/protocol';
  import CopyButton from '../../controls/CopyButton.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { formatPosition } from './degrees';

  let { position }: { position: Position } = $props();
  let figures = $state<HTMLElement>();
</script>

<span class="coordinates">
  <span class="figures selectable" bind:this={figures}>{formatPosition(position)}</span>
  <CopyButton label={t('map-copy-coordinates')} source={figures} />
</span>

<style>
  .coordinates {
    position: relative;
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
  }

  .figures {
    white-space: nowrap;
  }
</style>
