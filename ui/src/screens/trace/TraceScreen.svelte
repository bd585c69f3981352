<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import ArrowRightLeft from '@lucide/svelte/icons/arrow-right-left';
  import Binary from '@lucide/svelte/icons/binary';
  import Button from '../../controls/Button.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Tabs from '../../controls/Tabs.svelte';
  import { Job } from '../../features/jobs/job.svelte';
  import Outcome from '../../features/jobs/Outcome.svelte';
  import type { Tracing } from '../../state/testing/tracing.svelte';
  import { t } from '../../words/catalogue.svelte';
  import CaseBanner from './CaseBanner.svelte';
  import DecodeView from './DecodeView.svelte';
  import TraceTools from './TraceTools.svelte';
  import WireView from './WireView.svelte';

  const views = $derived([
    { view: 'trace', name: t('common-messages'), icon: ArrowRightLeft } as const,
    { view: 'decode', name: t('trace-decoder'), icon: Binary } as const,
  ]);

  interface Props {
    tracing: Tracing;
    /** Leaves the screen, where no desk is open to lead elsewhere. */
    onback?: () => void;
    /** Returns to the suite from the trace of one of its cases. */
    onsuite?: () => void;
  }

  let { tracing, onback, onsuite }: Props = $props();
  const job = new Job();
</script>

<div class="trace flex-column fill focus-anchor" tabindex="-1">
  <PanelHeader>
    <h1 class="visually-hidden">{t('common-trace')}</h1>
    {#if onback}<div class="back">
        <Button icon={ArrowLeft} onclick={onback}>{t('common-back')}</Button>
      </div>{/if}
    <Tabs
      label={t('trace-views-of-trace')}
      {views}
      current={tracing.view}
      onpick={(view) => (tracing.view = view)}
    />
    {#if tracing.view === 'trace'}<TraceTools {tracing} {job} />{/if}
  </PanelHeader>
  <Outcome {job} />
  {#if tracing.view === 'decode'}
    <DecodeView {tracing} />
  {:else}
    {#if tracing.suiteCase}
      <CaseBanner name={tracing.suiteCase.name} onlive={() => tracing.show({})} {onsuite} />
    {/if}
    <WireView {tracing} />
  {/if}
</div>

<style>
  .trace {
    background: var(--surface);
  }

  .back {
    margin-right: var(--space-4);
  }
</style>
