<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import Play from '@lucide/svelte/icons/play';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Square from '@lucide/svelte/icons/square';
  import { ask } from '../../../bridge';
  import Button from '../../../controls/Button.svelte';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import { Job, saveAs } from '../../../features/jobs/job.svelte';
  import Outcome from '../../../features/jobs/Outcome.svelte';
  import { today } from '../../../format/day';
  import { matcher } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { Suite } from '../../../state/testing/suite.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import CaseDetails from './CaseDetails.svelte';
  import CaseList from './CaseList.svelte';
  import { hasEnded } from './cases';
  import SuiteFault from './SuiteFault.svelte';
  import SuiteTotals from './SuiteTotals.svelte';

  const { suiteChoice: choice } = getDesk();
  const suite = new Suite();
  const job = new Job();

  const running = $derived(suite.value?.running ?? false);
  const cases = $derived((suite.value?.cases ?? []).map((report, place) => ({ ...report, place })));
  const selected = $derived(cases[choice.selected ?? -1]);
  const shown = $derived.by(() => {
    const matches = matcher(choice.search);
    return cases
      .filter(({ state }) => !choice.onlyFailed || state === 'failed')
      .filter(({ name, clause, extension, file }) =>
        matches([name, clause, extension, file].join(' ')),
      );
  });

  function act(work: () => Promise<void>) {
    job.dismiss();
    void job.run(work);
  }

  const run = (places: number[]) => act(() => suite.start(places, choice.fault));

  const save = () =>
    job.start(t('common-exporting'), () =>
      saveAs(
        `suite-${today()}.xml`,
        async (path) => (await ask({ command: 'export-suite', path })).path,
      ),
    );
</script>

{#if !suite.value}
  <Loading what="suite" problem={suite.problem} onretry={suite.refresh} />
{:else}
  <div class="flex-column fill">
    <PanelHeader>
      <Button
        variant={running ? 'plain' : 'primary'}
        icon={running ? Square : Play}
        onclick={() => (running ? act(() => suite.stop()) : run([...choice.ticked]))}
      >
        {#if running}{t('common-stop')}{:else if choice.ticked.size > 0}{t(
            'suite-run-ticked-chosen',
            { ticked: choice.ticked.size },
          )}{:else}{t('suite-run-all')}{/if}
      </Button>
      {#if choice.ticked.size > 0}
        <Button variant="quiet" onclick={() => choice.ticked.clear()}
          >{t('suite-untick-all')}</Button
        >
      {/if}
      <SuiteFault bind:fault={choice.fault} disabled={running} />
      <div class="search">
        <SearchBox label={t('suite-search-by-name-or-clause')} bind:value={choice.search} />
      </div>
      <Checkbox label={t('suite-only-failed')} bind:checked={choice.onlyFailed} />
      <Button icon={Download} disabled={!cases.some(hasEnded)} onclick={save}
        >{t('suite-export-as-junit')}</Button
      >
    </PanelHeader>
    <Outcome {job} />
    <SuiteTotals {cases} {running} />
    <div class="panes fill">
      <div class="flex-column fill">
        {#if shown.length > 0}
          <CaseList cases={shown} {choice} />
        {:else}
          <EmptyState
            icon={SearchX}
            title={t('suite-no-case-matches')}
            text={choice.onlyFailed
              ? t('suite-only-those-that-failed-are-shown')
              : t('suite-try-fewer-words')}
          />
        {/if}
      </div>
      <section class="flex-column" aria-label={t('suite-case')}>
        {#if selected}
          <CaseDetails report={selected} {running} onrun={() => run([selected.place])} />
        {:else}
          <EmptyState
            icon={ListChecks}
            title={t('suite-select-case-to-see-its-steps')}
            text={t('suite-each-runs-on-fresh-lab')}
          />
        {/if}
      </section>
    </div>
  </div>
{/if}

<style>
  .search {
    flex: 0 1 16rem;
    margin-left: auto;
  }

  .panes {
    display: flex;
  }

  section {
    flex: 0 0 40%;
    min-width: 0;
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
</style>
