<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import DismissButton from '../../controls/DismissButton.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import { describeGrounds, pendingLook } from '../../format/release';
  import FileName from '../items/FileName.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import type { ReleasedItem } from '../../state/releases.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import ExtensionButtons from './ExtensionButtons.svelte';

  let { item }: { item: ReleasedItem } = $props();
  const desk = getDesk();
  const { releases, navigation } = desk;

  const look = $derived(pendingLook(item, item.release, desk.directory));
  const problem = $derived(releases.problemOf(item));
</script>

<li class="tone-bar gap-1" data-tone={look.tone}>
  <look.icon />
  <div class="words fill">
    <span class="file"><FileName name={item.file?.name ?? ''} /></span>
    <strong>{look.word}.</strong>
    <span class="truncate fill">{describeGrounds(item.release)}</span>
    {#if problem}<p>{describeProblem(problem)}</p>{/if}
  </div>
  <ExtensionButtons {item} small />
  <Button small onclick={() => navigation.reveal(item)}>{t('common-show')}</Button>
  <DismissButton onclick={keepingPlace(() => releases.dismiss(item))} />
</li>

<style>
  li {
    min-height: var(--row-height);
    box-shadow: inset var(--space-1) 0 var(--tone-fill);
  }

  .words {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
    margin-inline: var(--space-2);
  }

  .file {
    max-width: 16rem;
    color: var(--ink);
  }

  p {
    width: 100%;
  }
</style>
