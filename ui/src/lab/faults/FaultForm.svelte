<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Button from '../../controls/Button.svelte';
  import Field from '../../controls/Field.svelte';
  import Hint from '../../controls/Hint.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { formatSecond } from '../../format/time';
  import { Action } from '../../state/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { FaultDraft } from './fault-draft.svelte';
  import FaultTerms from './FaultTerms.svelte';
  import { KINDS } from './kinds';
  import LabelledSelect from './LabelledSelect.svelte';

  const WHEN = [
    { value: false, label: 'Now' },
    { value: true, label: 'At the next MESSAGE' },
  ];

  const desk = getDesk();
  const draft = new FaultDraft();
  const setting = new Action();
  const id = $props.id();
  let outcome = $state<string | null>(null);

  const users = $derived([
    { value: null, label: 'Everyone' },
    { value: desk.view.user, label: 'This desk' },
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
      if (isAct) outcome = `The server restarted at ${formatSecond(Date.now())}.`;
    });
  }
</script>

<form aria-label="New fault" onsubmit={submit}>
  <div class="kinds" role="radiogroup" aria-label="Kind of fault">
    {#each Object.entries(KINDS) as [value, { name }] (value)}
      <label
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
  <p>{KINDS[draft.kind].does}</p>
  <div class="terms">
    <FaultTerms {draft} />
    {#if draft.kind === 'restart'}<LabelledSelect
        label="When"
        options={WHEN}
        bind:value={draft.later}
      />{/if}
    {#if !draft.isAct}<LabelledSelect
        label="Whose requests"
        options={users}
        bind:value={draft.user}
      />{/if}
    {#if draft.takesCount}
      <Field
        label="Times"
        hint="With none, it lasts until switched off"
        inputmode="numeric"
        bind:value={draft.times}
      />
    {/if}
  </div>
  <Warning message={setting.problem?.message} />
  <div>
    <Button type="submit" variant="primary" icon={Zap}
      >{draft.isAct ? 'Restart the server' : 'Switch on'}</Button
    >
  </div>
  <Hint message={outcome} />
</form>

<style>
  form {
    display: grid;
    gap: var(--space-4);
    max-width: 60rem;
    padding: var(--space-4);
  }

  .kinds {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr));
    gap: var(--space-2);
  }

  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: var(--row-height);
    padding: 0 var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    font-size: var(--text-md);
    white-space: nowrap;
    cursor: pointer;
  }

  label:has(:checked) {
    border-color: var(--accent-ink);
    background: var(--accent-soft);
  }

  p {
    color: var(--ink-muted);
  }

  .terms {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: var(--space-4);
  }
</style>
