<!-- @component One overdue item, with where it went and every unit that it awaits. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { ask, tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import { nameAddressees } from '../../format/addressees';
  import { plainLine, quote } from '../../format/text';
  import Notice from '../../shell/Notice.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';
  import { awaits } from './chase';
  import SendAgain from './SendAgain.svelte';

  const LONGEST_QUOTE = 60;

  let { item }: { item: Item } = $props();
  const desk = getDesk();
  const acting = new Action();

  const recipients = new LiveQuery(
    () => ask({ command: 'recipients', item: item.key }),
    ({ key }) => key === item.key,
  );
  const missing = $derived(
    recipients.value
      ?.filter((recipient) => awaits(item, recipient))
      .map(({ user }) => desk.directory.userName(user))
      .join(', '),
  );

  const denial = $derived(desk.denied(item.party)[item.file ? 'file' : 'text']);

  function show() {
    desk.inquiry.reveal(item);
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
        name: item.file ? plainLine(item.file.name) : quote(item.text ?? '', LONGEST_QUOTE),
        party: nameAddressees(item, desk.directory, Infinity),
      }}
    /></strong
  >
  <p>
    {#if missing}{item.needs_reply
        ? t('chasing-no-reply-from', { missing })
        : t('chasing-missing', { missing })}{/if}
    {#if item.offers > 1}{t('chasing-sent-offers-times', { offers: item.offers })}.{/if}
    {describeProblem(acting.problem ?? item.problem) ?? denial}
  </p>
  {#snippet action()}<SendAgain {item} action={acting} denied={denial !== undefined} />{/snippet}
</Notice>
