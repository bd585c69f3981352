<!-- @component The lines of an incident's log that fall between two moments. -->
<script lang="ts">
  import ClipboardList from '@lucide/svelte/icons/clipboard-list';
  import NotebookPen from '@lucide/svelte/icons/notebook-pen';
  import type { IncidentStep } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import MessageText from '../../../features/items/MessageText.svelte';
  import { plainLine } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const MOST_NAMED = 12;

  let { log, after, until }: { log: IncidentStep[]; after?: string; until?: string } = $props();
  const { directory } = getDesk();

  const steps = $derived(
    log.filter(
      ({ at }) =>
        (!after || Date.parse(at) > Date.parse(after)) &&
        (!until || Date.parse(at) <= Date.parse(until)),
    ),
  );

  function describe({ act, by }: IncidentStep): string {
    const names = 'parties' in act ? directory.partyNames(act.parties, MOST_NAMED) : '';
    const title = act.kind === 'rename' ? [act.name, act.reference].filter(Boolean) : [];
    return t('incidents-step', {
      kind: act.kind === 'open' && !names ? 'open-empty' : act.kind,
      actor: directory.mention(by),
      subject: names || plainLine(title.join(' · ')),
    });
  }
</script>

{#each steps as step, index (index)}
  <div class={['step', step.act.kind]}>
    {#if step.act.kind === 'note'}<NotebookPen />{:else}<ClipboardList />{/if}
    <div class="fill">
      <p class="caption">{describe(step)} · <Time at={step.at} /></p>
      {#if step.act.kind === 'note'}<MessageText text={step.act.text} />{/if}
    </div>
  </div>
{/each}

<style>
  .step {
    --icon-size: 0.875rem;
    display: flex;
    gap: calc(var(--space-2) + var(--space-3));
    margin: var(--space-half) var(--space-4);
    padding: var(--space-1) var(--space-2);
    overflow-wrap: anywhere;
  }

  .step > :global(.lucide) {
    margin-top: var(--space-half);
    color: var(--ink-muted);
  }

  .note {
    border-radius: var(--radius);
    outline: 1px dashed var(--line-strong);
    background: var(--panel);
  }
</style>
