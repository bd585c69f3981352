<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { name = $bindable(), reference = $bindable() }: { name: string; reference: string } =
    $props();
</script>

<div>
  <Field label={t('common-name')} required bind:value={name} />
  <Field label={t('incidents-reference')} bind:value={reference} />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 3fr 2fr;
    gap: var(--space-3);
  }
</style>
