<!-- @component How many had one send by a moment. -->
<script lang="ts">
  import type { Item } from '../../../bridge/protocol';
  import Warning from '../../../controls/Warning.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { answerTo } from '../answers.svelte';
  import Punctuality from '../inquiry/Punctuality.svelte';

  let { item, by }: { item: Item; by: string } = $props();
  const { scope, asOf, directory } = getSource();

  const answer = answerTo(
    () => ({ command: 'inquiry' as const, filter: { item: item.key, by, as_of: asOf }, scope }),
    ({ key }) => key === item.key,
  );
</script>

<div class="fill">
  <Warning problem={answer.problem} />
  {#if answer.value}
    {@const { inquiry } = answer.value}
    {@const others = inquiry.units.filter(({ timeliness }) => timeliness === 'not-counted')}
    {@const names = others.map(({ recipient }) => directory.userName(recipient.user)).join(', ')}
    <Punctuality result={inquiry} dated />
    {#if names}<p class="caption truncate" title={names}>
        {t('inquiry-not-counted-names', { names })}
      </p>{/if}
  {/if}
</div>
