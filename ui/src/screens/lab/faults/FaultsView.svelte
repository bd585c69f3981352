<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Zap from '@lucide/svelte/icons/zap';
  import type { StandingFault } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import FaultForm from './FaultForm.svelte';
  import { describeFault, describeReach } from './kinds';

  const desk = getDesk();
  const { faults } = desk;
  const removing = new Action();

  function remove(fault: StandingFault) {
    void removing.run(() => faults.order({ order: 'remove', fault }));
  }
</script>

<div class="flex-column fill">
  <PanelHeader><h2>{t('faults-make-server-misbehave')}</h2></PanelHeader>
  <div class="scroller"><FaultForm /></div>
</div>

<DetailsPanel label={t('faults-faults-that-are-on')}>
  <PanelHeader><h2>{t('faults-switched-on')}</h2></PanelHeader>
  {#if !faults.value}
    <Loading what="faults" problem={faults.problem} onretry={faults.refresh} />
  {:else}
    <Warning
      problem={removing.problem}
      message={faults.problem &&
        t('common-list-may-be-old', { problem: describeProblem(faults.problem) })}
    />
    {#if faults.value.length === 0}
      <EmptyState
        icon={CircleCheck}
        tone="good"
        title={t('faults-no-fault-is-on')}
        text={t('faults-one-that-you-switch')}
      />
    {:else}
      <ul class="scroller">
        {#each faults.value as fault (`${describeFault(fault)} ${fault.user}`)}
          <li class="flex-row gap-3">
            <Zap />
            <div>
              <strong>{describeFault(fault)}</strong>
              <p class="caption">{describeReach(fault, desk.directory)}</p>
            </div>
            <Button small onclick={keepingPlace(() => remove(fault))}
              >{t('faults-switch-off')}</Button
            >
          </li>
        {/each}
      </ul>
    {/if}
  {/if}
</DetailsPanel>

<style>
  .scroller {
    overflow: auto;
  }

  li {
    padding: var(--space-3) var(--space-2) var(--space-3) var(--space-4);
    border-bottom: 1px solid var(--line);
    color: var(--warn-ink);
    font-size: var(--text-md);
  }

  li div {
    flex: 1;
    color: var(--ink);
    overflow-wrap: anywhere;
  }
</style>
