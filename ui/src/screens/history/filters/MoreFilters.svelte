<script lang="ts">
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import type { Priority, Via } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Popover from '../../../controls/Popover.svelte';
  import Select from '../../../controls/Select.svelte';
  import { priorityLooks } from '../../../format/alarm';
  import { pathWords } from '../../../format/path';
  import { filterWord } from '../../../format/status';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { anyOr, FILE_STATUSES, senderWord, TEXT_STATUSES } from './criteria';

  type Picked = 'sender' | 'recipient' | 'status' | 'priority' | 'via';
  type Options = { value: string | null; label: string }[];

  const priorities = $derived(Object.keys(priorityLooks()) as Priority[]);
  const paths = $derived(Object.keys(pathWords()) as Via[]);

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();

  const { criteria, view } = $derived(inquiry);
  const people = $derived(
    anyOr(t('history-anyone'), source.directory.userIds, (id) => source.directory.userName(id)),
  );
  const statuses = $derived(view === 'files' ? FILE_STATUSES : TEXT_STATUSES);
</script>

{#snippet picker(label: string, key: Picked, options: Options)}
  {#if inquiry.follows(key)}
    <span aria-hidden="true">{label}</span>
    <Select
      {label}
      {options}
      bind:value={() => criteria[key] ?? null, (value) => inquiry.narrow({ [key]: value })}
    />
  {/if}
{/snippet}

<Popover label={t('history-more-filters')} placement="below-start">
  {#snippet trigger(attributes)}
    <Button icon={ListFilter} label={t('history-more-filters')} {...attributes} />
  {/snippet}
  <div class="form">
    {@render picker(senderWord(view), 'sender', people)}
    {@render picker(t('history-recipient'), 'recipient', people)}
    {@render picker(t('common-status'), 'status', anyOr(t('history-any'), statuses, filterWord))}
    {@render picker(
      t('common-priority'),
      'priority',
      anyOr(t('history-any'), priorities, (priority) => priorityLooks()[priority].word),
    )}
    {@render picker(
      t('common-path'),
      'via',
      anyOr(t('history-any'), paths, (via) => pathWords()[via]),
    )}
    {#if inquiry.follows('file_name')}
      <span aria-hidden="true">{t('history-file-name')}</span>
      <input
        class="input"
        aria-label={t('history-file-name')}
        placeholder={t('history-any-part-of-it')}
        spellcheck="false"
        bind:value={() => criteria.file_name ?? '', (file_name) => inquiry.narrow({ file_name })}
      />
    {/if}
    {#if inquiry.follows('lacking')}
      <div class="whole">
        <Checkbox
          label={criteria.recipient
            ? t('history-only-what-this-recipient-lacks')
            : t('history-only-what-someone-lacks')}
          bind:checked={() => criteria.lacking ?? false, (lacking) => inquiry.narrow({ lacking })}
        />
      </div>
    {/if}
  </div>
</Popover>

<style>
  .form {
    --line-control: var(--idle);
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: var(--space-2) var(--space-3);
    padding: var(--space-3);
    font-size: var(--text-md);
  }

  .whole {
    grid-column: 2;
  }
</style>
