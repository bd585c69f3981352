<!-- @component Each step of a release, oldest first. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { describeGrounds, stepLook } from '../../format/release';
  import { LiveQuery } from '../../state/queries/live-query';
  import type { ReleasedItem } from '../../state/releases.svelte';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';

  let { item }: { item: ReleasedItem } = $props();
  const source = getSource();

  const log = new LiveQuery(
    () => ask({ command: 'release-log', item: item.key, as_of: source.asOf, scope: source.scope }),
    ({ key }) => key === item.key,
  );
</script>

<Warning problem={log.problem} />
<ol class="stack gap-1" aria-label={t('release-steps-of-ending')}>
  {#each log.value ?? [] as step, index (index)}
    <li>
      <span class="caption"><Time at={step.at} seconds /></span>
      <p>
        {stepLook(item, step, source.directory).word}
        {#if index === 0 || step.reason !== log.value?.[index - 1]?.reason}
          <span class="caption">{describeGrounds(step)}</span>
        {/if}
      </p>
    </li>
  {/each}
</ol>

<style>
  ol {
    padding: 0 var(--space-4) var(--space-3);
    font-size: var(--text-sm);
  }

  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-3);
    overflow-wrap: anywhere;
  }

  p .caption {
    display: block;
  }
</style>
