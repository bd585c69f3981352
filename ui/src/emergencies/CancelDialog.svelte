<!-- @component Confirms a cancellation. The alarm's own row then shows how the server answers. -->
<script lang="ts">
  import type { Alarm } from '../bridge/protocol';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';

  let { alarm, onclose }: { alarm: Alarm; onclose: () => void } = $props();

  const desk = getDesk();
  const group = $derived(
    alarm.group === null ? 'the group' : desk.directory.groupName(alarm.group),
  );
  const priority = $derived(PRIORITY_LOOKS[alarm.priority].word.toLowerCase());
  const whose = $derived(alarm.own ? 'your' : `${desk.directory.userName(alarm.user)}’s`);
  const onconfirm = () => void emergencies.act('cancel-alarm', alarm.id);
</script>

{#if alarm.kind === 'group'}
  <ConfirmDialog
    title="End the {priority} on {group}?"
    verb="End the {priority}"
    {onconfirm}
    {onclose}
  >
    <p>
      Every member is told that it is over, and the group’s messages lose their priority. A unit’s
      own alert stays until it is cancelled.
    </p>
  </ConfirmDialog>
{:else}
  <ConfirmDialog title="Cancel {whose} alert?" verb="Cancel the alert" {onconfirm} {onclose}>
    <p>
      Everyone in <bdi>{group}</bdi> is told that the alert is over. Do this only when you know that no
      more help is needed.
    </p>
  </ConfirmDialog>
{/if}
