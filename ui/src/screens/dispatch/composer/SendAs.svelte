<script lang="ts">
  import Select from '../../../controls/Select.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const desk = getDesk();
  const options = $derived([
    { value: null, label: t('composer-as-yourself') },
    ...desk.usableAliases.map(({ id, name }) => ({
      value: id,
      label: t('composer-as-name', { name }),
    })),
  ]);
</script>

{#if options.length > 1}
  <Select quiet label={t('composer-send-as')} {options} bind:value={desk.alias} />
{/if}
