<!-- @component Each unit's outcome, worst first. -->
<script lang="ts">
  import type { UserId } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { formatDelay } from '../../../format/quantity';
  import { recipientLook } from '../../../format/status';
  import { secondsBetween } from '../../../format/time';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import ColumnList from '../ColumnList.svelte';
  import { timelinessLooks, type Result } from './timeliness';

  interface Props {
    result: Result;
    selected: UserId | null;
    onselect: (user: UserId) => void;
  }

  let { result, selected, onselect }: Props = $props();
  const source = getSource();

  const looks = $derived(timelinessLooks(result));
</script>

<ColumnList
  label={t('common-units')}
  headings={[
    t('details-unit'),
    t('history-outcome'),
    result.by ? t('inquiry-status-then') : t('common-status'),
    t('inquiry-had-it-at'),
  ]}
  rows={result.units}
  keyOf={({ recipient }) => recipient.user}
  {selected}
  onselect={({ recipient }) => onselect(recipient.user)}
  --columns="minmax(0, 2.4fr) minmax(8.75rem, 1fr) minmax(7.5rem, 1fr) minmax(9rem, 1fr)"
>
  {#snippet children({ recipient: { user, had_at }, item, timeliness, status_then })}
    {@const send = result.sends.find(({ key }) => key === item)}
    <div class="truncate" role="gridcell" title={session.forTesters(user)}>
      <bdi class="medium">{source.directory.userName(user)}</bdi>
      {#if session.testerTools}<bdi class="caption">{user}</bdi>{/if}
    </div>
    <div class="flex-row" role="gridcell"><StatusLabel look={looks[timeliness]} /></div>
    <div class="truncate muted" role="gridcell">
      {status_then && send ? recipientLook(send, status_then).word : t('inquiry-not-yet-offered')}
    </div>
    <div class="truncate" role="gridcell">
      {#if had_at}<Time at={had_at} seconds />{:else}<span class="muted">–</span>{/if}
      {#if had_at && result.by && timeliness === 'late'}
        <span class="caption">+{formatDelay(secondsBetween(result.by, had_at))}</span>
      {/if}
    </div>
  {/snippet}
</ColumnList>

<style>
  .caption {
    margin-left: var(--space-1);
  }
</style>
