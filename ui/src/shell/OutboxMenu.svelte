<script lang="ts">
  import Inbox from '@lucide/svelte/icons/inbox';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import Popover from '../controls/Popover.svelte';
  import { getDesk } from '../state/desk.svelte';
  import OutboxEntry from './OutboxEntry.svelte';

  const { outbox } = getDesk();
</script>

<Popover label="Outbox" --popover-width="24rem">
  {#snippet trigger(attributes)}
    <Button variant="quiet" icon={Inbox} {...attributes}>
      Outbox <Count value={outbox.items.length} noun="waiting" />
    </Button>
  {/snippet}
  {#if !outbox.loaded}
    <Loading what="the outbox" problem={outbox.problem} onretry={outbox.reload} />
  {:else if outbox.items.length === 0}
    <EmptyState
      icon={Inbox}
      title="Nothing is waiting"
      text="What you send waits here until the server has taken it."
    />
  {:else}
    <ul>
      {#each outbox.items as item (item.key)}
        <OutboxEntry {item} />
      {/each}
    </ul>
  {/if}
</Popover>
