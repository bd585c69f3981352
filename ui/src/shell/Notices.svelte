<!--
  @component
  The list behind the header's flag. It hangs over the screen and takes no room. It stays usable over
  a dialog, as a warning leaves only seconds.
-->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Flag from '@lucide/svelte/icons/flag';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';
  import Remedy from '../features/assistant/Remedy.svelte';
  import type { Problem } from '../bridge/protocol';
  import EmptyState from '../controls/EmptyState.svelte';
  import { isHindrance, noticeList } from '../state/notices.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Notice from './Notice.svelte';

  const FLAG = '[data-notice-flag]';
  /** Nothing that the user does while the console runs would take these away. */
  const DISMISSIBLE = [
    'archive-differs',
    'archive-gap',
    'history-lost',
    'members-differ',
    'no-tray',
    'practice-set-aside',
  ];

  interface Props {
    /** Those that hinder the desk are left to `Hindrances`. */
    problems: Problem[];
    /** Without it no remedy is offered, as when the assistant is on screen with its own. */
    onsignin?: () => Promise<void>;
    /** Entries that come before the problems. */
    children?: Snippet;
  }

  let { problems, onsignin, children }: Props = $props();
  let list: HTMLElement;

  const shown = $derived(
    problems.filter((it) => !isHindrance(it) && !session.dismissed.has(it.message)),
  );

  $effect(() => {
    if (noticeList.open) list.focus();
  });

  function closeIfOutside({ target }: Event) {
    if (!noticeList.open || !(target instanceof Element)) return;
    if (!list.contains(target) && !target.closest(FLAG)) noticeList.close();
  }

  function closeOnEscape(event: KeyboardEvent) {
    if (!noticeList.open || event.key !== 'Escape') return;
    event.stopPropagation();
    noticeList.close();
    document.querySelector<HTMLElement>(FLAG)?.focus();
  }
</script>

<svelte:document
  onpointerdown={closeIfOutside}
  onfocusin={closeIfOutside}
  onkeydowncapture={closeOnEscape}
/>

<div class="hook no-amber" data-always-usable>
  <section
    class={['focus-anchor', { open: noticeList.open }]}
    aria-label={t('common-notices')}
    aria-live={noticeList.open ? 'off' : 'polite'}
    tabindex="-1"
    bind:this={list}
  >
    {@render children?.()}

    {#each shown as problem (problem.code + describeProblem(problem))}
      <Notice
        icon={problem.code === 'history-lost' ? TriangleAlert : Info}
        ondismiss={DISMISSIBLE.includes(problem.code)
          ? () => session.dismissed.add(problem.message)
          : undefined}
      >
        {describeProblem(problem)}
        {#snippet action()}
          {#if onsignin}<Remedy small {problem} {onsignin} />{/if}
        {/snippet}
      </Notice>
    {/each}

    {#if session.restored?.deskKey === session.deskKey}
      <Notice icon={CircleCheck} ondismiss={() => (session.restored = null)}>
        {t('settings-backup-is-restored', { path: session.restored.path })}
      </Notice>
    {/if}

    {#each session.imposed as problem (problem)}
      <Notice icon={TriangleAlert} ondismiss={() => session.dismissImposed(problem)}>
        {describeProblem(problem)}
      </Notice>
    {/each}

    {#if session.error}
      <Notice icon={TriangleAlert} news={session.error} ondismiss={() => (session.error = null)}>
        {describeProblem(session.error)}
      </Notice>
    {/if}

    {#if noticeList.open && noticeList.count === 0}
      <EmptyState icon={Flag} title={t('shell-no-notices')} text={t('shell-what-is-listed')} />
    {/if}
  </section>
</div>

<style>
  .hook {
    position: relative;
    z-index: var(--layer-overlay);
  }

  /* A dialog is open. */
  :global([inert]) ~ .hook {
    z-index: var(--layer-strip);
  }

  section {
    position: absolute;
    top: var(--space-1);
    right: var(--space-2);
    width: 25rem;
    max-height: calc(80vh - var(--bar-height) - var(--strip-height, 0px));
    overflow: auto;
    border-radius: var(--radius-lg);
    background: var(--raised);
  }

  /* Unasked, it keeps to the foot of the details, clear of their buttons and of the composer. */
  section:not(.open) {
    position: fixed;
    top: auto;
    bottom: var(--space-2);
    width: calc(var(--details-width) - 2 * var(--space-2));
  }

  .open,
  section:has(:global(article:is(.shown, :hover, :focus-within))) {
    border: 1px solid var(--line-strong);
    box-shadow: var(--shadow);
  }
</style>
