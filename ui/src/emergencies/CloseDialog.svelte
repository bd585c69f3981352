<script lang="ts">
  import { tell } from '../bridge';
  import type { Alarm, Verdict } from '../bridge/protocol';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Field from '../controls/Field.svelte';
  import Warning from '../controls/Warning.svelte';
  import { describeAlarm, stands, VERDICT_WORDS } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';

  const STILL_STANDS =
    'This has not been cancelled. Closing takes it off this desk only, and tells nobody.';

  let { alarm, onclose }: { alarm: Alarm; onclose: () => void } = $props();

  const desk = getDesk();
  const id = $props.id();
  const { who, what } = $derived(describeAlarm(alarm, desk.directory));
  let verdict = $state<Verdict>();
  let note = $state('');

  async function record() {
    if (verdict) await tell({ command: 'close-alarm', alarm: alarm.id, verdict, note });
  }
</script>

<ConfirmDialog
  title="Close this alarm"
  verb="Close the alarm"
  disabled={!verdict}
  onconfirm={record}
  {onclose}
>
  <p><strong><bdi>{who}</bdi></strong> · <bdi>{what}</bdi></p>
  <Warning message={alarm.kind !== 'item' && stands(alarm) ? STILL_STANDS : null} />
  <div role="radiogroup" aria-labelledby={id}>
    <p class="question" {id}>What was it?</p>
    <div class="verdicts">
      {#each Object.entries(VERDICT_WORDS) as [value, word] (value)}
        <label><input type="radio" name={id} {value} bind:group={verdict} />{word}</label>
      {/each}
    </div>
  </div>
  <Field label="Note" hint="Kept in the emergency log, with your name." bind:value={note} />
</ConfirmDialog>

<style>
  .question {
    margin-bottom: var(--space-1);
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
  }

  .verdicts {
    display: flex;
    gap: var(--space-2);
  }

  label {
    display: flex;
    flex: 1;
    align-items: center;
    gap: var(--space-2);
    height: var(--row-height);
    padding: 0 var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    font-size: var(--text-md);
    cursor: pointer;
  }

  label:has(:checked) {
    border-color: var(--accent-ink);
    background: var(--accent-soft);
  }
</style>
