<!-- @component Confirms a cancellation. The alarm's own row then shows how the server answers. -->
<script lang="ts">
  import type { Alarm } from '../../bridge/protocol';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import { stands } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { alarm, onclose }: { alarm: Alarm; onclose: () => void } = $props();

  const desk = getDesk();
  const group = $derived(
    alarm.group === null ? t('emergencies-group') : desk.directory.groupName(alarm.group),
  );
  const { priority } = $derived(alarm);
  const { title, verb } = $derived(
    alarm.kind === 'group'
      ? {
          title: t('emergencies-end-on-group', { priority, group }),
          verb: t('emergencies-end-state', { priority }),
        }
      : {
          title: alarm.own
            ? t('emergencies-cancel-your-alert')
            : t('emergencies-cancel-alert-of-user', { user: desk.directory.userName(alarm.user) }),
          verb: t('emergencies-cancel-the-alert'),
        },
  );
  const isRaising = $derived(alarm.state === 'raising');
  const about = $derived([emergencies.callOf(alarm), stands(alarm), isRaising].join());
  const onconfirm = () => void emergencies.act('cancel-alarm', alarm.id);
</script>

<ConfirmDialog {title} {verb} {about} {onconfirm} {onclose}>
  <p>
    {#if alarm.kind === 'group'}
      {t('emergencies-every-member-is-told')}
    {:else if alarm.off_network}
      {t('off-network-those-nearby-are-told')}
    {:else if isRaising}
      {t('emergencies-it-is-withdrawn')}
    {:else if desk.offNetwork}
      {t('off-network-only-those-nearby-are-told')}
    {:else if alarm.ad_hoc}
      {t('emergencies-everyone-alerted-is-told')}
    {:else}
      <Sentence key="emergencies-everyone-in-group-is-told" names={{ group }} />
    {/if}
  </p>
</ConfirmDialog>
