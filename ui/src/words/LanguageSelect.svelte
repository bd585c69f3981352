<script lang="ts">
  import type { Language } from '../bridge/protocol';
  import Select from '../controls/Select.svelte';
  import { t } from './catalogue.svelte';

  let { value = $bindable() }: { value: Language } = $props();

  const options: { value: Language; label: string }[] = $derived([
    { value: 'en', label: t('common-english') },
    { value: 'fr', label: t('common-french') },
  ]);
</script>

<Select label={t('common-language')} {options} bind:value />
