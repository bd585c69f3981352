<!-- @component What can be done to an item's transmission as a whole. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import { canChase } from '../chasing/chase';
  import DeadlineButton from '../chasing/DeadlineButton.svelte';
  import DeadlineNote from '../chasing/DeadlineNote.svelte';
  import SendAgain from '../chasing/SendAgain.svelte';
  import Denial from '../../controls/Denial.svelte';
  import Warning from '../../controls/Warning.svelte';
  import PriorityControl from '../../screens/emergencies/PriorityControl.svelte';
  import { explainOtherMode } from '../../format/off-network';
  import { isUnrecalled } from '../../format/version';
  import ReleaseButton from '../release/ReleaseButton.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { canRelease } from '../../state/releases.svelte';
  import { describeProblem } from '../../words/problems';

  /** `children` are further buttons. */
  let { item, children }: { item: Item; children?: Snippet } = $props();
  const desk = getDesk();
  const chasing = new Action();

  const modeDenial = $derived(desk.isOfOtherMode(item) ? explainOtherMode(item) : undefined);
  const sendingDenial = $derived(
    canChase(item)
      ? (modeDenial ?? desk.denied(item.party)[item.file ? 'file' : 'text'])
      : undefined,
  );
  const releaseDenial = $derived.by(() => {
    const { outgoing, sender } = item;
    if (!canRelease(item, desk.view.extensions)) return undefined;
    if (item.off_network) return undefined;
    if (outgoing || modeDenial) return modeDenial;
    return (sender ? desk.denied({ kind: 'user', id: sender }) : desk.ownDenied).release;
  });
</script>

<div>
  {#if item.state === 'sending' && item.file?.via === 'media'}
    <PriorityControl
      subject="transfer"
      party={item.party}
      priority={item.priority}
      onchange={(priority) => tell({ command: 'set-transfer-priority', item: item.key, priority })}
    />
  {/if}
  {#if canChase(item)}<SendAgain
      {item}
      action={chasing}
      denied={sendingDenial !== undefined}
    />{/if}
  <div>
    {@render children?.()}
    <DeadlineButton {item} />
    <!-- Otherwise it stands beside the warning. -->
    {#if !isUnrecalled(item)}<ReleaseButton {item} denied={releaseDenial !== undefined} />{/if}
  </div>
</div>
<Denial reason={sendingDenial ?? releaseDenial} />
<Warning message={describeProblem(chasing.problem)} />
<DeadlineNote {item} />

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
  }

  div:not(:has(:global(button))) {
    display: none;
  }
</style>
