<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import Remedy from '../features/assistant/Remedy.svelte';
  import type { Problem } from '../bridge/protocol';
  import DismissButton from '../controls/DismissButton.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Banner from './Banner.svelte';

  /** These must not look like the small print about a tray. */
  const URGENT = [
    'bad-profile',
    'folder-in-use',
    'foreign-database',
    'group-unheard',
    'history-lost',
    'lab-failed',
    'newer-database',
    'overrun',
    'real-history',
    'storage',
  ];
  /** Nothing that the user does while the console runs would take these away. */
  const DISMISSIBLE = [
    'archive-differs',
    'archive-gap',
    'history-lost',
    'no-tray',
    'practice-set-aside',
  ];

  interface Props {
    notices: Problem[];
    /** Without it no remedy is offered, as when the assistant is on screen with its own. */
    onsignin?: () => Promise<void>;
  }

  let { notices, onsignin }: Props = $props();

  const shown = $derived(notices.filter(({ message }) => !session.dismissed.has(message)));
</script>

{#each shown as notice (notice.code + describeProblem(notice))}
  <Banner
    icon={notice.code === 'no-sound' ? VolumeOff : TriangleAlert}
    urgent={URGENT.includes(notice.code)}
  >
    {describeProblem(notice)}
    {#snippet action()}
      {#if onsignin}<Remedy small problem={notice} {onsignin} />{/if}
      {#if DISMISSIBLE.includes(notice.code)}
        <DismissButton onclick={() => session.dismissed.add(notice.message)} />
      {/if}
    {/snippet}
  </Banner>
{/each}

{#if session.restored?.deskKey === session.deskKey}
  <Banner icon={CircleCheck} tone="good">
    {t('settings-backup-is-restored', { path: session.restored.path })}
    {#snippet action()}
      <DismissButton onclick={() => (session.restored = null)} />
    {/snippet}
  </Banner>
{/if}

{#if session.error}
  <Banner icon={TriangleAlert}>
    {describeProblem(session.error)}
    {#snippet action()}
      <DismissButton onclick={() => (session.error = null)} />
    {/snippet}
  </Banner>
{/if}
