<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { ask, tell } from '../bridge';
  import type { Item } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { keepPlace } from '../controls/keep-place';
  import { formatCount } from '../format/quantity';
  import { plainLine } from '../format/text';
  import Banner from '../shell/Banner.svelte';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { LiveQuery } from '../state/live-query.svelte';
  import SendAgain from './SendAgain.svelte';

  const MOST_NAMED = 4;

  let { item }: { item: Item } = $props();
  const desk = getDesk();
  const acting = new Action();

  const recipients = new LiveQuery(
    () => ask({ command: 'recipients', item: item.key }),
    ({ key }) => key === item.key,
  );
  const missing = $derived.by(() => {
    const all =
      recipients.value?.filter((one) => one.expected && one.status !== 'downloaded') ?? [];
    const names = all.slice(0, MOST_NAMED).map(({ user }) => desk.directory.userName(user));
    const more = all.length - names.length;
    return names.join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
  });

  const denial = $derived(desk.denied(item.party).file);

  function show() {
    desk.inquiry.reveal(item.key);
    desk.navigation.screen = 'history';
  }

  function dismiss(button: HTMLElement) {
    keepPlace(button);
    return acting.run(() => tell({ command: 'set-deadline', item: item.key, seconds: null }));
  }
</script>

<Banner icon={AlarmClock} urgent>
  <strong><bdi>{plainLine(item.file?.name ?? '')}</bdi> is overdue.</strong>
  {#if missing}Missing: {missing}.{/if}
  {#if item.offers > 1}Sent {item.offers} times.{/if}
  {(acting.problem ?? item.problem)?.message ?? denial}
  {#snippet action()}
    <div>
      <SendAgain {item} action={acting} denied={denial !== undefined} />
      <Button small onclick={show}>Show</Button>
      <Button small onclick={({ currentTarget }) => dismiss(currentTarget)}>Dismiss</Button>
    </div>
  {/snippet}
</Banner>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }
</style>
