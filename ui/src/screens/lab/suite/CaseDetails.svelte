<script lang="ts">
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import Play from '@lucide/svelte/icons/play';
  import Button from '../../../controls/Button.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import WithCode from '../../../controls/WithCode.svelte';
  import { formatDelay } from '../../../format/quantity';
  import { plainLine } from '../../../format/text';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { fullClause } from '../../trace/words';
  import { t } from '../../../words/catalogue.svelte';
  import { caseLooks, type Case } from './cases';

  let { report, running, onrun }: { report: Case; running: boolean; onrun: () => void } = $props();
  const { tracing, navigation } = getDesk();

  const { name, place, failure } = $derived(report);
  const hasRun = $derived(report.state === 'passed' || report.state === 'failed');
  /** A step that the case has twice cannot be told by its words. */
  const failedAt = $derived.by(() => {
    const at = report.steps.indexOf(failure?.step ?? '');
    return at === report.steps.lastIndexOf(failure?.step ?? '') ? at : -1;
  });

  function showTrace() {
    tracing.show({ suiteCase: { place, name } });
    navigation.screen = 'trace';
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, which the keyboard must reach) -->
<div class="case stack gap-3" tabindex="0">
  <div>
    <h2>{name}</h2>
    <p class="caption">
      {[
        report.clause && fullClause(report.clause),
        report.extension && t('suite-extension', { extension: report.extension }),
        t('suite-file-and-line', { line: String(report.line), file: report.file }),
      ]
        .filter(Boolean)
        .join(' · ')}
    </p>
  </div>
  <div class="cluster">
    <p class="state cluster">
      <StatusLabel look={caseLooks()[report.state]} />
      {#if hasRun}<span class="caption"
          >{t('suite-in-delay', { delay: formatDelay(report.seconds) })}</span
        >{/if}
    </p>
    {#if hasRun}<Button small icon={ArrowRightLeft} onclick={showTrace}
        >{t('suite-show-its-trace')}</Button
      >{/if}
    <Button small icon={Play} disabled={running} onclick={onrun}>{t('suite-run-this-case')}</Button>
  </div>
  <Hint message={report.reason} />

  {#if failure}
    <dl>
      <dt>{t('suite-line', { line: String(failure.line) })}</dt>
      <dd><code>{failure.step}</code></dd>
      <dt>{t('suite-expected')}</dt>
      <dd>{plainLine(failure.expected)}</dd>
      <dt>{t('suite-got')}</dt>
      <dd>
        {#each failure.got as got, at (at)}<p><code>{plainLine(got)}</code></p>{:else}{t(
            'suite-nothing',
          )}{/each}
      </dd>
      {#if report.fault}
        <dt>{t('suite-fault')}</dt>
        <dd><code>{report.fault}</code></dd>
      {/if}
      {#if failure.decisions.length > 0}
        <dt>{t('suite-the-lab')}</dt>
        <dd>
          {#each failure.decisions as decision, at (at)}<WithCode
              text={plainLine(decision)}
            />{/each}
        </dd>
      {/if}
    </dl>
  {/if}

  <h3 class="overline">{t('common-steps')}</h3>
  <ol class="framed" aria-label={t('common-steps')}>
    {#each report.steps as step, at (at)}<li class={{ failed: at === failedAt }}>
        <code>{step}</code>
      </li>{/each}
  </ol>
</div>

<style>
  .case {
    align-content: start;
    padding: var(--space-4);
    overflow: auto;
    outline-offset: -2px;
  }

  .state {
    flex: 1;
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-2) var(--space-3);
    padding: var(--space-3);
    border: 1px solid var(--warn-line);
    border-radius: var(--radius);
    background: var(--warn-soft);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  dt {
    color: var(--warn-ink);
    font-weight: var(--weight-strong);
  }

  ol {
    background: var(--surface);
  }

  li {
    padding: var(--space-1) var(--space-3);
  }

  .failed {
    background: var(--warn-soft);
    box-shadow: inset 0.1875rem 0 var(--warn);
  }

  li + li {
    border-top: 1px solid var(--line);
  }
</style>
