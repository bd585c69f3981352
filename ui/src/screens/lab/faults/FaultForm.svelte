<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { formatSecond } from '../../../format/time';
  import { Action } from '../../../state/queries/action.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { FaultDraft } from './fault-draft.svelte';
  import FaultTerms from './FaultTerms.svelte';
  import { faultKinds } from './kinds';

  const moments = $derived([
    { value: false, label: t('faults-now') },
    { value: true, label: t('faults-at-next-message') },
  ]);

  const desk = getDesk();
  const draft = new FaultDraft();
  const setting = new Action();
  const id = $props.id();
  let outcome = $state<string | null>(null);

  const users = $derived([
    { value: null, label: t('common-everyone') },
    { value: desk.view.user, label: t('common-this-desk') },
    ...desk.directory.userIds.map((value) => ({ value, label: desk.directory.userName(value) })),
  ]);

  function forgetOutcome() {
    outcome = null;
    setting.problem = null;
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (setting.busy) return;
    forgetOutcome();
    const { isAct } = draft;
    void setting.run(async () => {
      await desk.faults.order({ order: 'set', fault: draft.standing() });
      if (isAct) outcome = t('faults-server-restarted-at-time', { time: formatSecond(Date.now()) });
    });
  }
</script>

<form class="stack gap-4" aria-label={t('faults-new-fault')} onsubmit={submit}>
  <div class="kinds" role="radiogroup" aria-label={t('common-kind-of-fault')}>
    {#each Object.entries(faultKinds()) as [value, { name }] (value)}
      <label class="answer"
        ><input
          type="radio"
          name={id}
          {value}
          bind:group={draft.kind}
          onchange={forgetOutcome}
        />{name}</label
      >
    {/each}
  </div>
  <p class="muted">{faultKinds()[draft.kind].does}</p>
  <div class="terms">
    <FaultTerms {draft} />
    {#if draft.kind === 'restart'}<LabelledSelect
        label={t('faults-when')}
        options={moments}
        bind:value={draft.later}
      />{/if}
    {#if !draft.isAct}<LabelledSelect
        label={t('faults-whose-requests')}
        options={users}
        bind:value={draft.user}
      />{/if}
    {#if draft.takesCount}
      <Field
        label={t('faults-times')}
        hint={t('faults-with-none')}
        inputmode="numeric"
        bind:value={draft.times}
      />
    {/if}
  </div>
  <Warning problem={setting.problem} />
  <div>
    <Button type="submit" variant="primary" icon={Zap}
      >{draft.isAct ? t('faults-restart-server') : t('faults-switch-on')}</Button
    >
  </div>
  <Hint message={outcome} />
</form>

<style>
  form {
    max-width: 60rem;
    padding: var(--space-4);
  }

  .kinds {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr));
    gap: var(--space-2);
  }

  .terms {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: var(--space-4);
  }
</style>
