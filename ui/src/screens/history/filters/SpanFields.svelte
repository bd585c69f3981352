<!-- @component A span of time as people type it. The desk reads it, and says why if it cannot. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Field from '../../../controls/Field.svelte';
  import { t } from '../../../words/catalogue.svelte';

  interface Props {
    from: string;
    to: string;
    required?: boolean;
    /** A further time, on the same line. */
    children?: Snippet;
  }

  let { from = $bindable(), to = $bindable(), required = false, children }: Props = $props();
</script>

<div class="stack gap-1">
  <div class="fields stack">
    <Field label={t('history-from')} {required} bind:value={from} />
    <Field label={t('history-to')} {required} bind:value={to} />
    {@render children?.()}
  </div>
  <p class="caption">{t('history-in-local-time')}</p>
</div>

<style>
  .fields {
    grid-auto-columns: 1fr;
    grid-auto-flow: column;
  }
</style>
