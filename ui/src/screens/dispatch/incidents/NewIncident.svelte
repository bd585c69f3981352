<script lang="ts">
  import { untrack } from 'svelte';
  import { ask } from '../../../bridge';
  import type { Alarm, IncidentId, Party } from '../../../bridge/protocol';
  import FormDialog from '../../../controls/FormDialog.svelte';
  import AudiencePicker from '../../../features/audiences/AudiencePicker.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import NameFields from './NameFields.svelte';

  let { alarm, onclose }: { alarm: Alarm | null; onclose: () => void } = $props();
  const { incidents, navigation } = getDesk();

  let name = $state('');
  let reference = $state('');
  let parties = $state.raw(untrack(() => (alarm ? calledBy(alarm) : [])));
  let opened: IncidentId | undefined;

  function calledBy({ group, ad_hoc, user, own }: Alarm): Party[] {
    return [
      ...(group && !ad_hoc ? [{ kind: 'group', id: group } as const] : []),
      ...(user && !own ? [{ kind: 'user', id: user } as const] : []),
    ];
  }

  async function open() {
    const order = { name, reference, parties, alarm: alarm?.id };
    opened = (await ask({ command: 'open-incident', ...order })).incident.id;
    await incidents.query.refresh();
  }

  function close() {
    onclose();
    if (opened) navigation.write({ kind: 'incident', id: opened });
  }
</script>

<FormDialog title={t('incidents-new')} verb={t('incidents-open')} onsubmit={open} onclose={close}>
  <NameFields bind:name bind:reference />
  <AudiencePicker noRoles bind:chosen={parties} --options-height="min(13rem, 24vh)" />
  {#snippet aside()}<span class="caption">{t('incidents-units-see-nothing')}</span>{/snippet}
</FormDialog>
