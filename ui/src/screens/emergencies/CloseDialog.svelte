<script lang="ts">
  import { tell } from '../../bridge';
  import type { Alarm, Verdict } from '../../bridge/protocol';
  import Choices from '../../controls/Choices.svelte';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Field from '../../controls/Field.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { describeAlarm, stands, verdictWords } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';

  const verdicts = $derived(
    Object.entries(verdictWords()).map(([value, label]) => ({
      value: value as Verdict,
      label,
    })),
  );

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
  title={t('emergencies-close-this-alarm')}
  verb={t('emergencies-close-alarm')}
  disabled={!verdict}
  about={emergencies.callOf(alarm)}
  onconfirm={record}
  {onclose}
>
  <p><strong><bdi>{who}</bdi></strong> · <bdi>{what}</bdi></p>
  <Warning
    message={alarm.kind !== 'item' && stands(alarm)
      ? t('emergencies-this-has-not-been-cancelled')
      : null}
  />
  <Choices question={t('emergencies-what-was-it')} options={verdicts} bind:value={verdict} />
  <Field
    label={t('emergencies-note')}
    hint={t('emergencies-kept-in-emergency-log')}
    bind:value={note}
  />
</ConfirmDialog>
