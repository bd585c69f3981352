<script lang="ts">
  import { describeGrounds, pendingLook } from '../../format/release';
  import FileName from '../items/FileName.svelte';
  import Notice from '../../shell/Notice.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { questionOf, type ReleasedItem } from '../../state/releases.svelte';
  import { describeProblem } from '../../words/problems';
  import ExtensionButtons from './ExtensionButtons.svelte';

  let { item }: { item: ReleasedItem } = $props();
  const desk = getDesk();
  const { releases, navigation } = desk;

  const look = $derived(pendingLook(item, item.release, desk.directory));
  const problem = $derived(releases.problemOf(item));
</script>

<Notice
  icon={look.icon}
  news={item.release.stage + item.release.at}
  pressing={questionOf(item) !== null}
  onshow={() => navigation.reveal(item)}
  ondismiss={() => releases.dismiss(item)}
>
  <FileName name={item.file?.name ?? ''} />
  <p><strong>{look.word}.</strong> {describeProblem(problem) ?? describeGrounds(item.release)}</p>
  {#snippet action()}<ExtensionButtons {item} small />{/snippet}
</Notice>
