<!-- @component The fields that the chosen kind of fault has. -->
<script lang="ts">
  import type { Habit } from '../../../bridge/protocol';
  import Field from '../../../controls/Field.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import type { FaultDraft } from './fault-draft.svelte';
  import { congestionOptions, habitNames } from './kinds';

  const methods = $derived([
    { value: null, label: t('faults-message-and-invite') },
    ...['MESSAGE', 'INVITE', 'REGISTER', 'PUBLISH', 'SUBSCRIBE'].map((it) => ({
      value: it,
      label: it,
    })),
  ]);

  const habits = $derived(
    Object.entries(habitNames()).map(([value, label]) => ({ value: value as Habit, label })),
  );

  type Term = 'status' | 'warning' | 'milliseconds' | 'octets' | 'seconds';

  let { draft }: { draft: FaultDraft } = $props();
</script>

{#snippet number(term: Term, label: string, hint?: string)}
  <Field {label} {hint} inputmode="numeric" bind:value={draft[term]} />
{/snippet}

{#if draft.kind === 'refuse'}
  {@render number('status', t('faults-sip-status'), t('faults-from-400-to-699'))}
  {@render number('warning', t('faults-mcdata-warning'), t('faults-optional-such-as-200'))}
  <LabelledSelect label={t('common-method')} options={methods} bind:value={draft.method} />
{:else if draft.kind === 'delay'}
  {@render number('milliseconds', t('faults-milliseconds'))}
{:else if draft.kind === 'cut-download'}
  {@render number('octets', t('common-octets'), t('faults-of-each-answer'))}
{:else if draft.kind === 'congest'}
  <LabelledSelect
    label={t('faults-answer')}
    options={congestionOptions()}
    bind:value={draft.answer}
  />
{:else if draft.kind === 'aggregate'}
  {@render number('seconds', t('faults-seconds'), t('faults-0-switches-aggregation-off'))}
{:else if draft.kind === 'habit'}
  <LabelledSelect label={t('faults-the-server')} options={habits} bind:value={draft.habit} />
{/if}
