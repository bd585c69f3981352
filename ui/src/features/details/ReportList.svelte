<script lang="ts">
  import { ask } from '../../bridge';
  import type { Item, UserId } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { pathPhrases } from '../../format/path';
  import { sentAgainLook, statusLook } from '../../format/status';
  import StatusLabel from '../items/StatusLabel.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { item, user }: { item: Item; user: UserId } = $props();
  const { scope, asOf } = getSource();

  const reports = new LiveQuery(
    () => ask({ command: 'reports', item: item.key, user, as_of: asOf, scope }),
    ({ key }) => key === item.key,
  );
</script>

<div>
  <Warning message={describeProblem(reports.problem)} />
  <table>
    <thead>
      <tr
        ><th>{t('details-report')}</th><th>{t('details-arrived')}</th><th
          >{t('details-unit-clock')}</th
        ></tr
      >
    </thead>
    <tbody>
      {#each reports.value ?? [] as { status, arrived_at, stated_at, aggregated, via }, index (index)}
        <tr>
          <td>
            <StatusLabel
              look={status === 'no-report' ? sentAgainLook() : statusLook(status, item.wanted)}
            />
            {#if via && item.file}<p class="caption">{pathPhrases()[via]}</p>{/if}
          </td>
          <td>
            {#if aggregated}<span class="caption">{t('details-no-later-than')}</span>{/if}
            <Time at={arrived_at} seconds />
          </td>
          <td>
            {#if stated_at}<Time at={stated_at} seconds />{:else if status !== 'no-report'}{t(
                'details-not-stated',
              )}{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <p class="caption"><bdi>{user}</bdi></p>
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
