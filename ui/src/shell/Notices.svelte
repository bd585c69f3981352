<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import VolumeOff from '@lucide/svelte/icons/volume-off';
  import XIcon from '@lucide/svelte/icons/x';
  import Remedy from '../features/assistant/Remedy.svelte';
  import type { Problem } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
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
    'lab-failed',
    'newer-database',
    'overrun',
    'storage',
  ];

  interface Props {
    notices: Problem[];
    /** Without it no remedy is offered, as when the assistant is on screen with its own. */
    onsignin?: () => Promise<void>;
  }

  let { notices, onsignin }: Props = $props();

  const shown = $derived(
    notices.filter(({ code }) => code !== 'no-tray' || !session.doesWithoutTray),
  );
</script>

{#snippet dismiss(onclick: () => void)}
  <Button small variant="quiet" icon={XIcon} label={t('common-dismiss')} {onclick} />
{/snippet}

{#each shown as notice (notice.code + describeProblem(notice))}
  <Banner
    icon={notice.code === 'no-sound' ? VolumeOff : TriangleAlert}
    urgent={URGENT.includes(notice.code)}
  >
    {describeProblem(notice)}
    {#snippet action()}
      {#if onsignin}<Remedy small problem={notice} {onsignin} />{/if}
      {#if notice.code === 'no-tray'}{@render dismiss(() => (session.doesWithoutTray = true))}{/if}
    {/snippet}
  </Banner>
{/each}

{#if session.error}
  <Banner icon={TriangleAlert}>
    {describeProblem(session.error)}
    {#snippet action()}
      {@render dismiss(() => (session.error = null))}
    {/snippet}
  </Banner>
{/if}
