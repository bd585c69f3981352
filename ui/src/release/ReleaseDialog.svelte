<script lang="ts">
  import { untrack } from 'svelte';
  import { tell } from '../bridge';
  import type { Item } from '../bridge/protocol';
  import Choices from '../controls/Choices.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Field from '../controls/Field.svelte';
  import FileHeading from '../items/FileHeading.svelte';
  import { getDesk } from '../state/desk.svelte';

  const LONGEST_REASON = 120;
  const MANNERS = [
    { value: true, label: 'Warn the sender first' },
    { value: false, label: 'End it at once' },
  ];

  let { item: given, onclose }: { item: Item; onclose: () => void } = $props();
  // Read once: the answer can come after an alarm has taken the dialog away.
  const item = untrack(() => given);
  const desk = getDesk();

  let warnFirst = $state(true);
  let reason = $state('');

  const warn = $derived(warnFirst && !item.outgoing);
  const sender = $derived(desk.directory.senderName(item));
  const { title, verb } = $derived(
    item.outgoing
      ? { title: 'Recall this file?', verb: 'Recall the file' }
      : { title: `End ${sender}’s transmission?`, verb: warn ? 'Send the warning' : 'End it now' },
  );

  const release = () =>
    tell({ command: 'release', item: item.key, warn, reason: reason.trim() || null });
</script>

<ConfirmDialog {title} {verb} onconfirm={release} {onclose}>
  {#if item.file}
    {@const isToDesk = !item.outgoing && item.party.kind !== 'group'}
    <FileHeading
      name={item.file.name}
      size={item.file.size}
      notes={[`To ${isToDesk ? 'you' : desk.directory.partyName(item.party)}`]}
    />
  {/if}
  <p>Those who lack the file can no longer get it. Those who have saved it keep it.</p>
  {#if !item.outgoing}
    <div>
      <Choices question="How should it end?" options={MANNERS} bind:value={warnFirst} />
      <p class="caption">
        {#if warn}
          It ends in a few seconds, unless <bdi>{sender}</bdi> asks for more time. You then decide.
        {:else}
          <bdi>{sender}</bdi> cannot ask for more time.
        {/if}
      </p>
    </div>
  {/if}
  <Field
    label="Reason (optional)"
    hint={item.off_network
      ? 'Kept in this desk’s history. Off-network, nobody is told.'
      : 'Shown to everyone concerned, with your name.'}
    maxlength={LONGEST_REASON}
    bind:value={reason}
  />
</ConfirmDialog>

<style>
  .caption {
    margin-top: var(--space-1);
  }
</style>
