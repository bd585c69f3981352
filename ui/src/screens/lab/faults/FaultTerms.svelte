<!-- @component The fields that the chosen kind of fault has. -->
<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import type { FaultDraft } from './fault-draft.svelte';
  import { congestionOptions } from './kinds';

  const methods = $derived([
    { value: null, label: t('faults-message-and-invite') },
    ...['MESSAGE', 'INVITE', 'REGISTER', 'PUBLISH', 'SUBSCRIBE'].map((it) => ({
      value: it,
      label: it,
    })),
  ]);

  let { draft }: { draft: FaultDraft } = $props();
</script>

{#if draft.kind === 'refuse'}
  <Field
    label={t('faults-sip-status')}
    hint={t('faults-from-400-to-699')}
    inputmode="numeric"
    bind:value={draft.status}
  />
  <Field
    label={t('faults-mcdata-warning')}
    hint={t('faults-optional-such-as-200')}
    inputmode="numeric"
    bind:value={draft.warning}
  />
  <LabelledSelect label={t('common-method')} options={methods} bind:value={draft.method} />
{:else if draft.kind === 'delay'}
  <Field label={t('faults-milliseconds')} inputmode="numeric" bind:value={draft.milliseconds} />
{:else if draft.kind === 'cut-download'}
  <Field
    label={t('common-octets')}
    hint={t('faults-of-each-answer')}
    inputmode="numeric"
    bind:value={draft.octets}
  />
{:else if draft.kind === 'congest'}
  <LabelledSelect
    label={t('faults-answer')}
    options={congestionOptions()}
    bind:value={draft.answer}
  />
{:else if draft.kind === 'aggregate'}
  <Field
    label={t('faults-seconds')}
    hint={t('faults-0-switches-aggregation-off')}
    inputmode="numeric"
    bind:value={draft.seconds}
  />
{/if}
