<!-- @component One entry of the list behind the header's flag. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import { untrack, type Snippet } from 'svelte';
  import Button from '../controls/Button.svelte';
  import DismissButton from '../controls/DismissButton.svelte';
  import { keepingPlace } from '../controls/keep-place';
  import { noticeList } from '../state/notices.svelte';
  import { t } from '../words/catalogue.svelte';

  interface Props {
    icon: LucideIcon;
    /** Whenever this changes, the entry is the newest again. */
    news?: unknown;
    /** It leaves only seconds to answer, so it stays in sight. */
    pressing?: boolean;
    children: Snippet;
    action?: Snippet;
    showLabel?: string;
    onshow?: () => void;
    dismissLabel?: string;
    ondismiss?: () => unknown;
  }

  let {
    icon: Icon,
    news,
    pressing = false,
    children,
    action,
    showLabel,
    onshow,
    dismissLabel,
    ondismiss,
  }: Props = $props();

  const id = $props.id();
  // A prop's reader would run again whenever its source did, even for the same value.
  const latest = $derived(news);
  $effect(() => {
    void latest;
    return untrack(() => noticeList.enter(id));
  });

  function show() {
    noticeList.close();
    onshow?.();
  }
</script>

<article class={{ pressing, shown: pressing || noticeList.open || noticeList.newest === id }}>
  <Icon />
  <div class={['words', { brief: !noticeList.open }]}>{@render children()}</div>
  {#if ondismiss}<DismissButton label={dismissLabel} onclick={keepingPlace(ondismiss)} />{/if}
  <div class="actions cluster gap-1">
    {@render action?.()}
    {#if onshow}
      <Button small onclick={keepingPlace(show)}>{showLabel ?? t('common-show')}</Button>
    {/if}
  </div>
</article>

<style>
  article {
    display: none;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: var(--space-1) var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    background: var(--raised);
    box-shadow: 0 -1px var(--line);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  /* Nothing goes from under the pointer or the keyboard. */
  .shown,
  article:hover,
  article:focus-within {
    display: grid;
  }

  .pressing {
    background: var(--accent-soft);
  }

  article > :global(.lucide) {
    margin-top: var(--space-1);
    color: var(--accent-ink);
  }

  .words {
    padding-block: var(--space-half);
  }

  .brief {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 5;
    line-clamp: 5;
  }

  .actions {
    grid-column: 2 / -1;
  }

  .actions:not(:has(:global(button))) {
    display: none;
  }

  .actions :global(form) {
    flex: 1;
    flex-wrap: wrap;
  }
</style>
