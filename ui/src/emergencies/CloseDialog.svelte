<script lang="ts">
  import { tell } from '../bridge';
  import type { Alarm, Verdict } from '../bridge/protocol';
  import Choices from '../controls/Choices.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Field from '../controls/Field.svelte';
  import Warning from '../controls/Warning.svelte';
  import { describeAlarm, stands, VERDICT_WORDS } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';

  const VERDICTS = Object.entries(VERDICT_WORDS).map(([value, label]) => ({
    value: value as Verdict,
    label,
  }));
  const STILL_STANDS =
    'This has not been cancelled. Closing takes it off this desk only, and tells nobody.';

  let { alarm, onclose }: { alarm: Alarm; onclose: () => void } = $props();

  const desk = getDesk();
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
  <Choices question="What was it?" options={VERDICTS} bind:value={verdict} />
  <Field label="Note" hint="Kept in the emergency log, with your name." bind:value={note} />
</ConfirmDialog>
