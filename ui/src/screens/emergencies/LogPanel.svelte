<script lang="ts">
  import ScrollText from '@lucide/svelte/icons/scroll-text';
  import { ask } from '../../bridge';
  import type { LogEntry } from '../../bridge/protocol';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import RowList from '../../controls/RowList.svelte';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { describeAct, describeSubject } from '../../format/log';
  import { capitalised, plainLine } from '../../format/text';
  import NothingStored from '../../shell/NothingStored.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { Directory } from '../../state/directory';
  import { emergencies } from '../../state/emergencies.svelte';
  import { follow } from '../../state/feed';
  import { Pages } from '../../state/queries/pages.svelte';
  import { Query } from '../../state/queries/query.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  const NAMES_REST_MS = 1000;

  const desk = getDesk();
  const keyOf = ({ key }: LogEntry) => key;
  const log = new Pages({
    filter: () => ({}),
    fetch: ({ before, limit }) => ask({ command: 'emergency-log', before, limit }),
    keyOf,
  });
  // The history also names groups that the profile does not, such as an ad hoc alert's.
  const names = new Query(() => ask({ command: 'names' }), NAMES_REST_MS);
  const directory = $derived(Directory.ofHistory(names.value ?? [], desk.view));
  follow({
    load: () => void names.refresh(),
    emergenciesChanged: () => void Promise.all([log.refresh(), names.refresh()]),
  });
  let selected = $state<number | null>(null);
  let scrolled = $state(false);
</script>

<section class="flex-column rule-above" aria-label={t('emergencies-emergency-log')}>
  <div class="columns heading overline">
    <h2>{t('emergencies-log')}</h2>
    <span aria-hidden="true">{t('emergencies-what')}</span>
    <span aria-hidden="true">{t('common-about')}</span>
    <span aria-hidden="true">{t('emergencies-by')}</span>
  </div>
  {#if !log.rows}
    <Loading what="log" problem={log.problem} onretry={log.refresh} />
  {:else if log.rows.length === 0 && session.alertsOnly}
    <NothingStored />
  {:else if log.rows.length === 0}
    <EmptyState
      icon={ScrollText}
      title={t('emergencies-nothing-logged-yet')}
      text={t('emergencies-every-alarm')}
    />
  {:else}
    <RowList
      label={t('emergencies-log-entries')}
      rows={log.rows}
      {keyOf}
      {selected}
      shift={scrolled && log.grewAtTop}
      onselect={(entry) => (selected = entry.key)}
      onview={({ first, last }) => {
        scrolled = first > 0;
        void log.reach(last);
      }}
    >
      {#snippet children(entry)}
        {@const subject = describeSubject(
          entry,
          directory,
          !!emergencies.find(entry.alarm)?.ad_hoc,
        )}
        <div class="columns entry">
          <div class="caption" role="gridcell"><Time at={entry.at} seconds /></div>
          <div class="medium" role="gridcell">{describeAct(entry, directory)}</div>
          <div class="about" role="gridcell">
            {#if subject}
              <bdi>{subject}</bdi>
              {#if entry.note}<bdi class="caption figures">{plainLine(entry.note)}</bdi>{/if}
            {:else if entry.note}
              <bdi>{capitalised(plainLine(entry.note))}</bdi>
            {/if}
          </div>
          <div role="gridcell" title={session.forTesters(entry.by)}>
            {#if entry.by}<bdi>{directory.userName(entry.by)}</bdi>{/if}
          </div>
        </div>
      {/snippet}
    </RowList>
    <Warning problem={log.problem} />
  {/if}
</section>

<style>
  section {
    min-height: 0;
  }

  .columns {
    display: grid;
    grid-template-columns: 6.25rem minmax(0, 2fr) minmax(0, 5fr) minmax(0, 1.4fr);
    align-items: baseline;
    gap: var(--space-3);
    padding: var(--space-1) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .heading {
    padding-block: var(--space-2);
    background: var(--panel);
  }

  .entry {
    background: var(--row-ground);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .about {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    column-gap: var(--space-2);
  }
</style>
