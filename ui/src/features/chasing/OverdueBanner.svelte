<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { ask, tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import { plainLine } from '../../format/text';
  import Banner from '../../shell/Banner.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';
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
    const listed = names.join(', ');
    return more > 0 ? t('common-names-and-count-more', { names: listed, count: more }) : listed;
  });

  const denial = $derived(desk.denied(item.party).file);

  function show() {
    desk.inquiry.reveal(item.key);
    desk.navigation.screen = 'history';
  }

  function dismiss() {
    return acting.run(() => tell({ command: 'set-deadline', item: item.key, seconds: null }));
  }
</script>

<Banner icon={AlarmClock} urgent>
  <strong
    ><Sentence
      key="chasing-name-is-overdue"
      names={{ name: plainLine(item.file?.name ?? '') }}
    /></strong
  >
  {#if missing}{t('chasing-missing', { missing })}{/if}
  {#if item.offers > 1}{t('chasing-sent-offers-times-in-overdue-banner', {
      offers: item.offers,
    })}{/if}
  {describeProblem(acting.problem ?? item.problem) ?? denial}
  {#snippet action()}
    <div class="flex-row gap-1">
      <SendAgain {item} action={acting} denied={denial !== undefined} />
      <Button small onclick={show}>{t('common-show')}</Button>
      <Button small onclick={keepingPlace(dismiss)}>{t('common-dismiss')}</Button>
    </div>
  {/snippet}
</Banner>
