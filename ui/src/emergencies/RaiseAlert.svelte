<script lang="ts">
  import Siren from '@lucide/svelte/icons/siren';
  import { tell } from '../bridge';
  import type { GroupId } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import DeniedButton from '../controls/DeniedButton.svelte';
  import Warning from '../controls/Warning.svelte';
  import { getDesk } from '../state/desk.svelte';

  const NO_LINK = 'There is no link. The alert will wait until it is back, so use the radio too.';

  let { group }: { group: GroupId } = $props();

  const desk = getDesk();
  let asking = $state(false);

  const name = $derived(desk.directory.groupName(group));
  const denial = $derived(desk.denied({ kind: 'group', id: group }).alert);
</script>

{#if denial}
  <DeniedButton worded label="Raise alert" icon={Siren} placement="below-end" reason={denial} />
{:else}
  <Button variant="quiet" icon={Siren} onclick={() => (asking = true)}>Raise alert</Button>
{/if}
{#if asking}
  <ConfirmDialog
    emergency
    title="Raise an emergency alert on {name}?"
    verb="Raise the alert"
    onconfirm={() => tell({ command: 'raise-alert', group, alias: desk.alias })}
    onclose={() => (asking = false)}
  >
    <p>
      Everyone in <bdi>{name}</bdi> is told that you need help,
      {desk.view.position ? 'with this desk’s position' : 'with no position'}. All that you send is
      then an emergency, until you end it.
    </p>
    <Warning message={desk.live ? null : NO_LINK} />
  </ConfirmDialog>
{/if}
