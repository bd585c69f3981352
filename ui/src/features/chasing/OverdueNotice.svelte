<!-- @component One overdue item, with its party and every unit that lacks it. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { ask, tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import { plainLine } from '../../format/text';
  import Notice from '../../shell/Notice.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';
  import SendAgain from './SendAgain.svelte';

  let { item }: { item: Item } = $props();
  const desk = getDesk();
  const acting = new Action();

  const recipients = new LiveQuery(
    () => ask({ command: 'recipients', item: item.key }),
    ({ key }) => key === item.key,
  );
  const missing = $derived(
    recipients.value
      ?.filter(({ expected, status }) => expected && status !== 'downloaded')
      .map(({ user }) => desk.directory.userName(user))
      .join(', '),
  );

  const denial = $derived(desk.denied(item.party).file);

  function show() {
    desk.inquiry.reveal(item.key);
    desk.navigation.screen = 'history';
  }

  function dismiss() {
    return acting.run(() => tell({ command: 'set-deadline', item: item.key, seconds: null }));
  }
</script>

<Notice icon={AlarmClock} onshow={show} ondismiss={dismiss}>
  <strong
    ><Sentence
      key="chasing-name-is-overdue"
      names={{
        name: plainLine(item.file?.name ?? ''),
        party: desk.directory.partyName(item.party),
      }}
    /></strong
  >
  <p>
    {#if missing}{t('chasing-missing', { missing })}{/if}
    {#if item.offers > 1}{t('chasing-sent-offers-times', { offers: item.offers })}.{/if}
    {describeProblem(acting.problem ?? item.problem) ?? denial}
  </p>
  {#snippet action()}<SendAgain {item} action={acting} denied={denial !== undefined} />{/snippet}
</Notice>
