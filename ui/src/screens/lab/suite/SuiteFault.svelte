<!-- @component Chooses one fault for the suite's labs, to show that cases can fail. -->
<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import type { Fault } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import Popover from '../../../controls/Popover.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { FaultDraft } from '../faults/fault-draft.svelte';
  import FaultTerms from '../faults/FaultTerms.svelte';
  import { describeFault, faultKinds, type Kind } from '../faults/kinds';

  const options = $derived(
    Object.entries(faultKinds()).map(([kind, { name }]) => ({
      value: kind as Kind,
      label: name,
    })),
  );

  let { fault = $bindable(), disabled }: { fault: Fault | null; disabled: boolean } = $props();
  const choosing = new Action();
  const draft = new FaultDraft();
  // A restart before a case has begun would meet nothing.
  draft.later = true;

  function choose(event: SubmitEvent, close: () => void) {
    event.preventDefault();
    void choosing.run(async () => {
      fault = draft.fault();
      close();
    });
  }
</script>

<Popover label={t('suite-fault-for-suite')} placement="below-start">
  {#snippet trigger(attributes)}
    <Button icon={Zap} {disabled} {...attributes}>{t('suite-with-fault')}</Button>
  {/snippet}
  {#snippet children(close)}
    <form class="stack gap-3" onsubmit={(event) => choose(event, close)}>
      <LabelledSelect label={t('common-kind-of-fault')} {options} bind:value={draft.kind} />
      <p class="caption">
        {faultKinds()[draft.kind].does}
        {t('suite-cases-that-it-meets-should-fail')}
      </p>
      <FaultTerms {draft} />
      <Warning problem={choosing.problem} />
      <div class="button-row">
        <Button
          onclick={() => {
            fault = null;
            close();
          }}>{t('suite-no-fault')}</Button
        >
        <Button type="submit" variant="primary">{t('suite-use-this-fault')}</Button>
      </div>
    </form>
  {/snippet}
</Popover>
{#if fault}<Tag tone="warn" icon={Zap}>{describeFault(fault)}</Tag>{/if}

<style>
  form {
    padding: var(--space-4);
  }
</style>
