<script lang="ts">
  import Select from '../../controls/Select.svelte';
  import { getDesk } from '../../state/desk.svelte';

  const desk = getDesk();
  const options = $derived([
    { value: null, label: 'As yourself' },
    ...desk.usableAliases.map(({ id, name }) => ({ value: id, label: `As ${name}` })),
  ]);
</script>

{#if options.length > 1}
  <Select quiet label="Send as" {options} bind:value={desk.alias} />
{/if}
