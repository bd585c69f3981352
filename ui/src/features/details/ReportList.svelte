<script lang="ts">
  import { ask } from '../../bridge';
  import type { Item, UserId } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { pathPhrases } from '../../format/path';
  import { recipientLook, sentAgainLook } from '../../format/status';
  import StatusLabel from '../items/StatusLabel.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { item, user }: { item: Item; user: UserId } = $props();
  const { scope, asOf } = getSource();

  const reports = new LiveQuery(
    () => ask({ command: 'reports', item: item.key, user, as_of: asOf, scope }),
    ({ key }) => key === item.key,
  );
  const withClock = $derived(
    reports.value?.some((it) => session.showsClock(it.stated_at, it.arrived_at)),
  );
</script>

<div>
  <Warning message={describeProblem(reports.problem)} />
  <table>
    <thead>
      <tr
        ><th>{t('details-report')}</th><th>{t('details-arrived')}</th>{#if withClock}<th
            >{t('details-unit-clock')}</th
          >{/if}</tr
      >
    </thead>
    <tbody>
      {#each reports.value ?? [] as { status, arrived_at, stated_at, aggregated, via }, index (index)}
        <tr>
          <td>
            <StatusLabel
              look={status === 'no-report' ? sentAgainLook() : recipientLook(item, status)}
            />
            {#if via && item.file}<p class="caption">{pathPhrases()[via]}</p>{/if}
          </td>
          <td>
            {#if aggregated}<span class="caption">{t('details-no-later-than')}</span>{/if}
            <Time at={arrived_at} seconds />
          </td>
          {#if withClock}<td>
              {#if stated_at}<Time at={stated_at} seconds />{:else if status !== 'no-report'}{t(
                  'details-not-stated',
                )}{/if}
            </td>{/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if session.testerTools}<p class="caption"><bdi>{user}</bdi></p>{/if}
</div>

<style>
  div {
    display: grid;
    gap: var(--space-1);
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    overflow-wrap: anywhere;
  }

  table {
    border-collapse: collapse;
    font-size: var(--text-sm);
  }

  th {
    color: var(--ink-muted);
    font-weight: var(--weight-medium);
  }

  th,
  td {
    padding: 0 0 0 var(--space-3);
    text-align: right;
    vertical-align: top;
  }

  tr > :first-child {
    padding: 0;
    text-align: left;
  }
</style>
