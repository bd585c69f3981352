<script lang="ts">
  import { splitFileName } from '../../format/text';

  let { name }: { name: string } = $props();
  const { stem, extension } = $derived(splitFileName(name));
</script>

<span class="name" dir="ltr" title={stem + extension}>
  <bdi class="truncate">{stem}</bdi><bdi dir="ltr">{extension}</bdi>
</span>

<style>
  .name {
    display: flex;
    min-width: 0;
    font-weight: var(--weight-medium);
    white-space: pre;
  }
</style>
