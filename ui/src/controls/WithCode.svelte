<!-- @component A sentence that quotes a file's keys between backticks. -->
<script lang="ts">
  let { text }: { text: string } = $props();
</script>

<p>
  {#each text.split('`') as part, index (index)}
    {#if index % 2 === 1}<code>{part}</code>{:else}{part}{/if}
  {/each}
</p>
