<!-- @component Sends an item again to those whom it awaits. Those who rejected it are left out unless ticked. -->
<script lang="ts">
  import Repeat from '@lucide/svelte/icons/repeat';
  import { tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import type { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { shortfall } from './chase';

  /** The parent shows `action`'s failure, and why it is `denied`, where it has room. */
  let { item, action, denied }: { item: Item; action: Action; denied: boolean } = $props();
  let withRejected = $state(false);

  const { rejected, others } = $derived(shortfall(item));
  const count = $derived(others + (withRejected ? rejected : 0));

  async function send() {
    await action.run(() =>
      tell({ command: 'send-again', item: item.key, include_rejected: withRejected }),
    );
    if (!action.problem) withRejected = false;
  }
</script>

<Button
  small
  icon={Repeat}
  disabled={denied || count === 0 || (item.repeating && item.state !== 'sending')}
  busy={action.busy || item.state === 'sending'}
  onclick={keepingPlace(send)}
>
  {count === 0 ? t('chasing-send-again') : t('chasing-send-again-to-count', { count })}
</Button>
{#if rejected > 0}
  <span>
    <Checkbox
      label={t('chasing-include-count-who-rejected', { count: rejected })}
      bind:checked={withRejected}
    />
  </span>
{/if}

<style>
  span {
    --text-md: var(--text-sm);
    --space-2: var(--space-1);
    display: flex;
    margin: 0 auto 0 var(--space-1);
    padding-right: var(--space-1);
  }
</style>
