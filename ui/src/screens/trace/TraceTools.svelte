<!-- @component What narrows, holds, empties and saves the trace. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Eraser from '@lucide/svelte/icons/eraser';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import { ask } from '../../bridge';
  import type { Protocol, TraceFormat } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import FilterChip from '../../controls/FilterChip.svelte';
  import Menu from '../../controls/Menu.svelte';
  import SearchBox from '../../controls/SearchBox.svelte';
  import { saveAs, type Job } from '../../features/jobs/job.svelte';
  import { today } from '../../format/day';
  import type { Tracing } from '../../state/testing/tracing.svelte';
  import { t } from '../../words/catalogue.svelte';

  const PROTOCOLS: Protocol[] = ['sip', 'msrp', 'http', 'monp'];
  const formats: { value: TraceFormat; label: string }[] = $derived([
    { value: 'pcapng', label: t('trace-for-wireshark-pcapng') },
    { value: 'text', label: t('common-text') },
  ]);

  let { tracing, job }: { tracing: Tracing; job: Job } = $props();

  function toggle(protocol: Protocol) {
    tracing.protocols = PROTOCOLS.filter(
      (it) => tracing.protocols.includes(it) !== (it === protocol),
    );
  }

  function save(format: TraceFormat) {
    const order = { format, filter: tracing.filter, case: tracing.suiteCase?.place };
    return job.start(t('common-exporting'), () =>
      saveAs(
        `trace-${today()}.${format === 'text' ? 'txt' : format}`,
        async (path) => (await ask({ command: 'export-trace', ...order, path })).path,
      ),
    );
  }

  function clear() {
    job.dismiss();
    return job.run(() => tracing.clear());
  }
</script>

{#if tracing.about}
  <FilterChip
    name={t('common-about')}
    value={tracing.about.name}
    onremove={() => (tracing.about = null)}
  />
{/if}
<div class="search">
  <SearchBox
    label={t('trace-search-trace')}
    placeholder={t('trace-search-or-exclude-options')}
    title={t('trace-every-word-must-be-in-message')}
    bind:value={tracing.search}
  />
</div>
<div class="protocols flex-row" role="group" aria-label={t('common-show-only')}>
  {#each PROTOCOLS as protocol (protocol)}
    <Button
      small
      variant="quiet"
      aria-pressed={tracing.protocols.includes(protocol)}
      onclick={() => toggle(protocol)}>{protocol.toUpperCase()}</Button
    >
  {/each}
</div>
{#if !tracing.suiteCase}
  <Button
    variant={tracing.paused ? 'primary' : 'plain'}
    icon={tracing.paused ? Play : Pause}
    onclick={() => (tracing.paused = !tracing.paused)}
  >
    {tracing.paused ? t('trace-resume') : t('trace-pause')}
  </Button>
  <Button icon={Eraser} onclick={clear}>{t('trace-clear')}</Button>
{/if}
<div>
  <Menu
    worded
    label={t('common-export')}
    icon={Download}
    placement="below-end"
    caption={t('trace-all-that-filters-let-through')}
    options={formats}
    onpick={save}
  />
</div>

<style>
  .search {
    flex: 0 1 18rem;
    min-width: 6rem;
  }

  .protocols {
    gap: var(--space-half);
    padding: var(--space-half);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
</style>
