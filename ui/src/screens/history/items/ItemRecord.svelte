<!-- @component One item: who had it, from when, and who never got it. -->
<script lang="ts">
  import FileSearch from '@lucide/svelte/icons/file-search';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import { ask } from '../../../bridge';
  import type { Item, ItemKey } from '../../../bridge/protocol';
  import DeadlineNote from '../../../features/chasing/DeadlineNote.svelte';
  import Button from '../../../controls/Button.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import Time from '../../../controls/Time.svelte';
  import Distribution from '../../../features/details/Distribution.svelte';
  import Facts from '../../../features/details/Facts.svelte';
  import Fold from '../../../features/details/Fold.svelte';
  import TransmissionActions from '../../../features/details/TransmissionActions.svelte';
  import { stateLook } from '../../../format/status';
  import Addressees from '../../../features/items/Addressees.svelte';
  import FileSummary from '../../../features/items/FileSummary.svelte';
  import ItemMarks from '../../../features/items/ItemMarks.svelte';
  import ItemStatus from '../../../features/items/ItemStatus.svelte';
  import ItemText from '../../../features/items/ItemText.svelte';
  import ReplacedNote from '../../../features/items/ReplacedNote.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import ReleaseLog from '../../../features/release/ReleaseLog.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { LiveQuery } from '../../../state/queries/live-query';
  import { hasRelease } from '../../../state/releases.svelte';
  import { getSource } from '../../../state/queries/source';
  import ShowOnWire from '../../trace/ShowOnWire.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeRoute } from './route';
  import SpreadChart from './SpreadChart.svelte';
  import Subject from './Subject.svelte';

  /** `key` is read once: give each item, and each moment that it is shown as of, a component of its own. */
  let { inquiry, key }: { inquiry: Inquiry; key: ItemKey } = $props();
  const source = getSource();
  const { scope, asOf } = source;
  /** Nothing can be done to an item as it once stood. */
  const desk = asOf ? null : source.desk;
  let by = $state<string | null>(null);

  const record = new LiveQuery(
    () => ask({ command: 'item', item: key, as_of: asOf, scope }),
    (item) => item.key === key,
  );
  const item = $derived(record.value);
</script>

{#snippet whoHadThis(item: Item)}
  {#if item.file && item.outgoing && item.sent_at}
    <Button small icon={FileSearch} onclick={() => inquiry.askAbout(item, by)}
      >{t('inquiry-who-had-this')}</Button
    >
  {/if}
{/snippet}

{#if item}
  <div class="subject">
    <h2 class="visually-hidden">{item.file ? t('history-file') : t('common-message')}</h2>
    <div class="heading">
      <div class="what">
        {#if item.file && desk}
          <FileSummary {item} file={item.file} route={describeRoute(item, source)} />
        {:else if item.file}
          <Subject {item} />
        {:else}
          <ItemText {item} />
          <p class="caption truncate">{describeRoute(item, source)}</p>
        {/if}
      </div>
      {#if desk}
        <Button
          variant="quiet"
          icon={MessagesSquare}
          label={t('common-show-in-its-conversation')}
          onclick={() => desk.navigation.reveal(item)}
        />
        <ShowOnWire {item} />
      {:else}
        {@render whoHadThis(item)}
      {/if}
      <p class="when caption"><Time at={item.sent_at ?? item.at} seconds /></p>
    </div>
    <ItemMarks {item} worded />
    <Addressees {item} refusalsOnly />
    <ReplacedNote {item} onshow={(latest) => (inquiry.selected = latest)} />
    {#if desk}
      <ItemStatus {item} tally={false} />
      <TransmissionActions {item}>{@render whoHadThis(item)}</TransmissionActions>
    {:else}
      {#if item.state !== 'sent'}<StatusLabel look={stateLook(item)} />{/if}
      <DeadlineNote {item} />
    {/if}
  </div>

  {#if hasRelease(item)}<Fold title={t('common-warnings-and-ending')}><ReleaseLog {item} /></Fold
    >{/if}
  {#if item.outgoing}
    <Distribution {item}>
      {#if item.wanted !== null}<SpreadChart {item} bind:by />{/if}
    </Distribution>
  {/if}
  <Fold
    title={item.file ? t('common-about-this-file') : t('common-about-this-message')}
    open={!item.outgoing}
  >
    <Facts {item} />
  </Fold>
{:else}
  <Loading what="details" problem={record.problem} onretry={record.refresh} />
{/if}

<style>
  .subject {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
  }

  .heading {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }

  .what {
    flex: 1;
    min-width: 0;
  }

  .when {
    margin-left: var(--space-2);
    white-space: nowrap;
  }
</style>
