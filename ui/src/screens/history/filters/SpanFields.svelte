<!-- @component A span of time as people type it. The desk reads it, and says why if it cannot. -->
<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import { t } from '../../../words/catalogue.svelte';

  interface Props {
    from: string;
    to: string;
    required?: boolean;
  }

  let { from = $bindable(), to = $bindable(), required = false }: Props = $props();
</script>

<div>
  <Field label={t('history-from')} {required} bind:value={from} />
  <Field label={t('history-to')} {required} bind:value={to} />
  <p class="caption">{t('history-in-local-time')}</p>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-1) var(--space-2);
  }

  p {
    grid-column: 1 / -1;
  }
</style>
