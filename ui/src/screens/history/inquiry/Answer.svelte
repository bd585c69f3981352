<!-- @component Who had a document or a send by a moment. Who did not, why, and what was done about it. -->
<script lang="ts">
  import ClockAlert from '@lucide/svelte/icons/clock-alert';
  import Headset from '@lucide/svelte/icons/headset';
  import ScrollText from '@lucide/svelte/icons/scroll-text';
  import SearchX from '@lucide/svelte/icons/search-x';
  import SendIcon from '@lucide/svelte/icons/send';
  import type { UserId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import Tabs from '../../../controls/Tabs.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import FileHeading from '../../../features/items/FileHeading.svelte';
  import { versionWord } from '../../../format/version';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { answerTo, isSentFile } from '../answers.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import Chronicle from './Chronicle.svelte';
  import { happeningLine, outageLine, shiftLine } from './lines';
  import Outcomes from './Outcomes.svelte';
  import Story from './Story.svelte';
  import Summary from './Summary.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  let chosen = $state<UserId | null>(null);
  let account = $state('story');

  const accounts = $derived([
    { view: 'story', name: t('inquiry-its-story'), icon: ScrollText },
    { view: 'sends', name: t('inquiry-sends'), icon: SendIcon },
    { view: 'desks', name: t('inquiry-desks'), icon: Headset },
  ]);

  const query = answerTo(
    () => ({
      command: 'inquiry' as const,
      filter: { ...inquiry.filter, by: inquiry.by },
      scope: source.scope,
    }),
    isSentFile,
  );
  // An earlier answer must not pass for that of a question which has none.
  const answer = $derived(query.problem ? undefined : query.value);
  const units = $derived(answer?.inquiry.units ?? []);
  const sends = $derived(answer?.inquiry.sends ?? []);
  const unit = $derived(units.find(({ recipient }) => recipient.user === chosen) ?? units[0]);

  $effect(() => {
    inquiry.firstSend = sends[0];
    return () => (inquiry.firstSend = undefined);
  });
</script>

<FilteredPane {inquiry}>
  {#snippet lead()}
    <div class="subject flex-row fill">
      {#if sends[0]?.file}
        {@const { name, size } = sends[0].file}
        <FileHeading
          {name}
          {size}
          notes={[versionWord(sends[0]), t('inquiry-count-sends', { count: sends.length })]}
        />
      {:else}
        <FileHeading name={inquiry.subjectName} size={null} notes={[]} />
      {/if}
      <Button small variant="quiet" onclick={() => (inquiry.subject = null)}
        >{t('inquiry-change')}</Button
      >
    </div>
  {/snippet}
  {#if source.scope === 'desk' && session.current?.history?.has_archive}
    <p class="hint flex-row caption rule-below">
      {t('inquiry-this-desk-only')}
      <Button small onclick={keepingPlace(() => (inquiry.scope = 'all'))}
        >{t('inquiry-ask-all-desks')}</Button
      >
    </p>
  {/if}
  {#if answer}
    <Summary {inquiry} result={answer.inquiry} />
    <Outcomes
      result={answer.inquiry}
      selected={unit?.recipient.user ?? null}
      onselect={(user) => ([chosen, account] = [user, 'story'])}
    />
  {:else if query.problem?.code === 'unknown-item'}
    <EmptyState icon={SearchX} title={t('inquiry-no-send')} text={describeProblem(query.problem)} />
  {:else if query.problem?.code === 'bad-time' && inquiry.by !== null}
    <EmptyState
      icon={ClockAlert}
      title={t('inquiry-moment-in-question')}
      text={describeProblem(query.problem)}
    >
      <Button onclick={keepingPlace(() => (inquiry.by = null))}>{t('inquiry-clear-moment')}</Button>
    </EmptyState>
  {:else}
    <Loading what="history" problem={query.problem} onretry={query.refresh} />
  {/if}
</FilteredPane>

{#if answer}
  {@const { shifts, outages } = answer.watch}
  {@const { directory } = source}
  <DetailsPanel --details-width="clamp(21rem, 36vw, 44rem)">
    <PanelHeader
      ><Tabs
        label={t('inquiry-accounts')}
        views={accounts}
        current={account}
        onpick={(view) => (account = view)}
      /></PanelHeader
    >
    {#if account === 'sends'}
      <Chronicle
        label={t('inquiry-sends')}
        lines={answer.inquiry.happenings.map((it) => happeningLine(it, directory))}
      />
    {:else if account === 'desks'}
      <Chronicle
        label={t('inquiry-desks')}
        lines={[
          ...shifts.map((it) => shiftLine(it, directory)),
          ...outages.map((it) => outageLine(it, directory)),
        ]}
        note={t('inquiry-watch-covers', { outages: outages.length })}
      />
    {:else if unit}
      {#key unit.recipient.user}<Story {inquiry} {answer} {unit} />{/key}
    {/if}
  </DetailsPanel>
{/if}

<style>
  .hint {
    padding: var(--space-1) var(--space-4);
  }

  .subject {
    height: var(--control);
    flex-basis: 0;
  }
</style>
