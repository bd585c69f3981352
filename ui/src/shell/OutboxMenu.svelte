<script lang="ts">
  import Inbox from '@lucide/svelte/icons/inbox';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import Popover from '../controls/Popover.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { t } from '../words/catalogue.svelte';
  import OutboxEntry from './OutboxEntry.svelte';

  const MOST_SHOWN = 100;

  const desk = getDesk();
  const { outbox } = desk;
</script>

<Popover label={t('shell-outbox')} --popover-width="24rem">
  {#snippet trigger(attributes)}
    <Button variant="quiet" icon={Inbox} {...attributes}>
      <!-- A narrow header has room only for the icon. -->
      <span class="wide-only">{t('shell-outbox')}</span>
      <Count value={outbox.items.length} noun={t('shell-waiting')} />
    </Button>
  {/snippet}
  {#if !outbox.loaded}
    <Loading what="outbox" problem={outbox.problem} onretry={outbox.reload} />
  {:else if outbox.items.length === 0}
    <EmptyState
      icon={Inbox}
      title={t('shell-nothing-is-waiting')}
      text={desk.offNetwork ? t('shell-waits-to-leave') : t('shell-waits-for-server')}
    />
  {:else}
    <ul>
      {#each outbox.items.slice(0, MOST_SHOWN) as item (item.key)}
        <OutboxEntry {item} />
      {/each}
    </ul>
    {#if outbox.items.length > MOST_SHOWN}<p class="caption rule-above">
        {t('shell-count-more-in-outbox', { count: outbox.items.length - MOST_SHOWN })}
      </p>{/if}
  {/if}
</Popover>

<style>
  p {
    padding: var(--space-3) var(--space-4);
  }
</style>
