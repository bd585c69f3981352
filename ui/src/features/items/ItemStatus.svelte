<!-- @component Where an item stands, and the buttons that move it on. -->
<script lang="ts">
  import { tell } from '../../bridge';
  import type {
    Command,
    Decision,
    Item,
    ItemAction,
    ItemState,
    Problem,
  } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import Warning from '../../controls/Warning.svelte';
  import { explainOtherMode } from '../../format/off-network';
  import { isClosed } from '../../format/protection';
  import { stateLook } from '../../format/status';
  import ReleaseStatus from '../release/ReleaseStatus.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { placeOf } from '../../state/party';
  import { hasRelease } from '../../state/releases.svelte';
  import { isTransferring } from '../../state/transfers.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeItemProblem } from '../../words/problems';
  import { explainHeld, keepsItsMode } from './held';
  import HoldupNote from './HoldupNote.svelte';
  import StatusLabel from './StatusLabel.svelte';
  import TallyLine from './TallyLine.svelte';
  import TransferProgress from './TransferProgress.svelte';

  interface Choice {
    label: string;
    primary?: boolean;
    disabled?: boolean;
    command: Command;
  }

  const TO_FETCH: ItemState[] = ['offered', 'deferred', 'downloading', 'failed'];

  /** `tally` is false where the reports are shown in full nearby. */
  let { item, tally = true }: { item: Item; tally?: boolean } = $props();
  const desk = getDesk();
  const action = new Action();

  const look = $derived(stateLook(item));
  const elsewhere = $derived(desk.isOfOtherMode(item));
  const stuck = $derived(elsewhere && keepsItsMode(item));
  /** `Addressees` gives each refusal in an audience. */
  const hasOwnProblem = $derived(item.problem !== null && !isRefusal(item, item.problem));
  const explanation = $derived.by(() => {
    if (item.state === 'held') return explainHeld(item, desk.offNetwork);
    if (elsewhere && TO_FETCH.includes(item.state)) return explainOtherMode(item);
    return hasOwnProblem ? describeItemProblem(item) : undefined;
  });
  // A holdup with no time for another try is an earlier offer's.
  const retrying = $derived(item.state === 'waiting' && item.holdup?.retry_at ? item.holdup : null);
  const editable = $derived(
    !item.file &&
      item.status === null &&
      ['not-sent', 'cancelled'].includes(item.state) &&
      desk.takesDrafts(placeOf(item)),
  );

  /** Those that are left out concern its transmission as a whole, and are in its details. */
  function choiceOf(kind: ItemAction): Choice[] {
    const { key, state } = item;
    const answer = (decision: Decision): Command => ({
      command: 'answer-offer',
      item: key,
      decision,
    });
    switch (kind) {
      case 'retry': {
        const command: Command = { command: 'retry', item: key };
        return state === 'held'
          ? [{ label: t('items-send-now'), primary: true, disabled: stuck, command }]
          : [{ label: t('common-try-again'), command }];
      }
      case 'cancel': {
        const label = state === 'held' ? t('items-do-not-send') : t('common-cancel');
        return [{ label, command: { command: 'cancel', item: key } }];
      }
      case 'accept': {
        // Fetching it again would bring the same ciphertext.
        if (isClosed(item) || item.problem?.code === 'file-encrypted') return [];
        const primary = state !== 'failed';
        const label = primary ? t('items-accept') : t('common-try-again');
        return [{ label, primary, disabled: elsewhere, command: answer('accept') }];
      }
      case 'defer':
        return [{ label: t('items-later'), command: answer('defer') }];
      case 'reject':
        return [{ label: t('common-reject'), command: answer('reject') }];
      default:
        return [];
    }
  }

  function isRefusal({ audience }: Item, { code }: Problem): boolean {
    return audience.some(({ refusal }) => refusal && [refusal.code, 'partly-sent'].includes(code));
  }

  function choose(command: Command) {
    return action.run(() => tell(command));
  }
</script>

{#if tally && (item.state === 'sent' || item.repeating)}<TallyLine {item} />{/if}
{#if item.state === 'sent' ? hasOwnProblem : item.state !== 'received' || isClosed(item)}
  <div class="status cluster">
    {#if isTransferring(item)}
      <TransferProgress label={look.word} progress={desk.transfers.of(item)} />
    {:else if retrying}
      <HoldupNote holdup={retrying} />
    {:else if item.state !== 'sent'}
      <StatusLabel {look} />
    {/if}
    {#if explanation}<p>{explanation}</p>{/if}
    <div class="choices flex-row gap-1">
      {#each item.actions.flatMap(choiceOf) as { label, primary, disabled, command } (label)}
        <Button
          small
          variant={primary ? 'primary' : 'plain'}
          disabled={disabled === true || action.busy}
          onclick={keepingPlace(() => choose(command))}
        >
          {label}
        </Button>
      {/each}
      {#if editable}
        <Button small onclick={() => desk.edit(item)}>{t('common-edit')}</Button>
      {/if}
    </div>
  </div>
  <Warning problem={action.problem} />
{/if}
{#if item.holdup && !retrying}<HoldupNote holdup={item.holdup} />{/if}
{#if hasRelease(item)}<ReleaseStatus {item} />{/if}

<style>
  .status {
    gap: var(--space-1) var(--space-3);
  }

  p {
    width: 100%;
    color: var(--warn-ink);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .choices:empty {
    display: none;
  }
</style>
