<!-- @component The fields that the chosen kind of fault has. -->
<script lang="ts">
  import type { Congestion } from '../../bridge/protocol';
  import Field from '../../controls/Field.svelte';
  import type { FaultDraft } from './fault-draft.svelte';
  import LabelledSelect from './LabelledSelect.svelte';

  const METHODS = [
    { value: null, label: 'MESSAGE and INVITE' },
    ...['MESSAGE', 'INVITE', 'REGISTER', 'PUBLISH', 'SUBSCRIBE'].map((it) => ({
      value: it,
      label: it,
    })),
  ];
  const ANSWERS: { value: Congestion; label: string }[] = [
    { value: 'reject', label: 'Reject' },
    { value: 'queue', label: 'Queue' },
    { value: 'withhold', label: 'Withhold' },
  ];

  let { draft }: { draft: FaultDraft } = $props();
</script>

{#if draft.kind === 'refuse'}
  <Field label="SIP status" hint="From 400 to 699" inputmode="numeric" bind:value={draft.status} />
  <Field
    label="MCData warning"
    hint="Optional, such as 200"
    inputmode="numeric"
    bind:value={draft.warning}
  />
  <LabelledSelect label="Method" options={METHODS} bind:value={draft.method} />
{:else if draft.kind === 'delay'}
  <Field label="Milliseconds" inputmode="numeric" bind:value={draft.milliseconds} />
{:else if draft.kind === 'cut-download'}
  <Field
    label="Octets"
    hint="Of each answer, before the cut"
    inputmode="numeric"
    bind:value={draft.octets}
  />
{:else if draft.kind === 'congest'}
  <LabelledSelect label="Answer" options={ANSWERS} bind:value={draft.answer} />
{:else if draft.kind === 'aggregate'}
  <Field
    label="Seconds"
    hint="0 switches aggregation off"
    inputmode="numeric"
    bind:value={draft.seconds}
  />
{/if}
