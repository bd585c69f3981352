<!-- @component How many had one send by a moment. -->
<script lang="ts">
  import type { Item } from '../../../bridge/protocol';
  import Warning from '../../../controls/Warning.svelte';
  import { getSource } from '../../../state/queries/source';
  import { answerTo } from '../answers.svelte';
  import Punctuality from '../inquiry/Punctuality.svelte';

  let { item, by }: { item: Item; by: string } = $props();
  const { scope, asOf } = getSource();

  const answer = answerTo(
    () => ({ command: 'inquiry' as const, filter: { item: item.key, by, as_of: asOf }, scope }),
    ({ key }) => key === item.key,
  );
</script>

<div class="fill">
  <Warning problem={answer.problem} />
  {#if answer.value}<Punctuality result={answer.value.inquiry} dated />{/if}
</div>
