<!-- @component One unit: the files that it was sent, those that it lacks, and its usual delay. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import FilesIcon from '@lucide/svelte/icons/files';
  import { untrack } from 'svelte';
  import type { ItemKey, UserId } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { formatCount, formatDelay } from '../../../format/quantity';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { answerTo, isSentFile } from '../answers.svelte';
  import Figures from '../Figures.svelte';
  import { findItems } from '../found';
  import FoundCells from '../items/FoundCells.svelte';
  import PagedList from '../PagedList.svelte';

  /** `user` is read once: give each unit a component of its own. */
  let { inquiry, user: given }: { inquiry: Inquiry; user: UserId } = $props();
  const user = untrack(() => given);
  const source = getSource();
  let lacking = $state(false);
  let cursor = $state<ItemKey | null>(null);

  const record = answerTo(
    () => ({
      command: 'unit-record' as const,
      user,
      filter: inquiry.criteria,
      scope: source.scope,
    }),
    isSentFile,
  );
  const pages = findItems(source, () => ({
    ...inquiry.criteria,
    kind: 'file',
    direction: 'sent',
    recipient: user,
    lacking,
  }));
  const name = $derived(source.directory.userName(user));
</script>

<div class="about">
  <div class="identity">
    <Avatar kind="user" {name} --avatar-size="2.25rem" />
    <div class="names">
      <h2 class="truncate"><bdi>{name}</bdi></h2>
      {#if session.testerTools}<p class="caption truncate"><bdi>{user}</bdi></p>{/if}
    </div>
    <Checkbox label={t('history-only-what-it-lacks')} bind:checked={lacking} />
  </div>
  <div class="record">
    {#if record.value}
      {@const { sent, has, lacks, usual_delay_ms: delay } = record.value}
      <Figures
        label={t('history-its-record')}
        figures={[
          { name: t('history-files-sent-to-it'), value: formatCount(sent) },
          { name: t('history-has'), value: formatCount(has) },
          { name: t('history-lacks'), value: formatCount(lacks), warn: lacks > 0 },
          {
            name: t('history-usual-delay'),
            value: delay === null ? '–' : formatDelay(delay / 1000),
          },
        ]}
      />
    {/if}
  </div>
  <Warning message={describeProblem(record.problem)} />
</div>

<PagedList
  label={t('history-its-files')}
  {pages}
  headings={[t('common-time'), t('history-file'), t('history-its-report')]}
  keyOf={({ item }) => item.key}
  selected={cursor}
  onselect={({ item }) => (cursor = item.key)}
  onactivate={({ item }) => inquiry.drillDown({ recipient: user, lacking }, item.key)}
  --columns="5rem minmax(0, 1fr) minmax(0, 1fr)"
>
  {#snippet cells(found)}<FoundCells {found} />{/snippet}
  {#snippet empty()}
    {#if lacking && record.value?.sent}
      <EmptyState
        icon={CircleCheck}
        tone="good"
        title={t('history-it-lacks-nothing')}
        text={t('history-it-reported-downloading-every-file')}
      />
    {:else}
      <EmptyState
        icon={FilesIcon}
        title={t('history-no-files')}
        text={t('history-none-of-these-files-went')}
      />
    {/if}
  {/snippet}
</PagedList>

<style>
  .about {
    display: flex;
    flex-direction: column;
    gap: var(--space-4);
    padding: var(--space-3) var(--space-4) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .identity {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }

  .names {
    flex: 1;
    min-width: 0;
    line-height: 1.3;
  }

  h2 {
    font-size: var(--text-lg);
  }

  .record {
    min-height: 3.25rem;
  }
</style>
