<!-- @component Confirms a cancellation. The alarm's own row then shows how the server answers. -->
<script lang="ts">
  import type { Alarm } from '../bridge/protocol';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { t } from '../words/catalogue.svelte';
  import Sentence from '../words/Sentence.svelte';

  let { alarm, onclose }: { alarm: Alarm; onclose: () => void } = $props();

  const desk = getDesk();
  const group = $derived(
    alarm.group === null ? t('emergencies-group') : desk.directory.groupName(alarm.group),
  );
  const { priority } = $derived(alarm);
  const onconfirm = () => void emergencies.act('cancel-alarm', alarm.id);
</script>

{#if alarm.kind === 'group'}
  <ConfirmDialog
    title={t('emergencies-end-on-group', { priority, group })}
    verb={t('emergencies-end-state', { priority })}
    {onconfirm}
    {onclose}
  >
    <p>
      {t('emergencies-every-member-is-told')}
    </p>
  </ConfirmDialog>
{:else}
  <ConfirmDialog
    title={alarm.own
      ? t('emergencies-cancel-your-alert')
      : t('emergencies-cancel-alert-of-user', { user: desk.directory.userName(alarm.user) })}
    verb={t('emergencies-cancel-the-alert')}
    {onconfirm}
    {onclose}
  >
    <p>
      <Sentence key="emergencies-everyone-in-group-is-told" names={{ group }} />
    </p>
  </ConfirmDialog>
{/if}
