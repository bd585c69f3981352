<script lang="ts">
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import type { Priority, Via } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Popover from '../../controls/Popover.svelte';
  import Select from '../../controls/Select.svelte';
  import { PRIORITY_LOOKS } from '../../format/alarm';
  import { PATH_WORDS } from '../../format/path';
  import { statusLook } from '../../format/status';
  import type { Inquiry } from '../../state/inquiry.svelte';
  import { getSource } from '../../state/source';
  import { anyOr, FILE_STATUSES, senderWord, TEXT_STATUSES } from './criteria';

  type Picked = 'sender' | 'recipient' | 'status' | 'priority' | 'via';
  type Options = { value: string | null; label: string }[];

  const PRIORITIES = Object.keys(PRIORITY_LOOKS) as Priority[];
  const PATHS = Object.keys(PATH_WORDS) as Via[];

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();

  const { criteria, view } = $derived(inquiry);
  const people = $derived(
    anyOr('Anyone', source.directory.userIds, (id) => source.directory.userName(id)),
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

<Popover label="More filters" placement="below-start">
  {#snippet trigger(attributes)}
    <Button icon={ListFilter} {...attributes}>More filters</Button>
  {/snippet}
  <div class="form">
    {@render picker(senderWord(view), 'sender', people)}
    {@render picker('Recipient', 'recipient', people)}
    {@render picker(
      'Status',
      'status',
      anyOr('Any', statuses, (status) => statusLook(status, null).word),
    )}
    {@render picker(
      'Priority',
      'priority',
      anyOr('Any', PRIORITIES, (priority) => PRIORITY_LOOKS[priority].word),
    )}
    {@render picker(
      'Path',
      'via',
      anyOr('Any', PATHS, (via) => PATH_WORDS[via]),
    )}
    {#if inquiry.follows('file_name')}
      <span aria-hidden="true">File name</span>
      <input
        class="input"
        aria-label="File name"
        placeholder="Any part of it"
        spellcheck="false"
        bind:value={() => criteria.file_name ?? '', (file_name) => inquiry.narrow({ file_name })}
      />
    {/if}
    {#if inquiry.follows('lacking')}
      <div class="whole">
        <Checkbox
          label="Only what {criteria.recipient ? 'this recipient' : 'someone'} lacks"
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
