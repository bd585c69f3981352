<!-- @component A supervisor's view of a desk's data folder, or of the archive. Nobody is signed in, and nothing can be sent. -->
<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import Lock from '@lucide/svelte/icons/lock';
  import LogOut from '@lucide/svelte/icons/log-out';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import type { Session } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Logo from '../../controls/Logo.svelte';
  import Tag from '../../controls/Tag.svelte';
  import Warning from '../../controls/Warning.svelte';
  import CheckEvidence from '../../features/evidence/CheckEvidence.svelte';
  import Holds from '../../features/evidence/Holds.svelte';
  import HistoryScreen from '../history/HistoryScreen.svelte';
  import Verify from '../settings/Verify.svelte';
  import Hindrances from '../../shell/Hindrances.svelte';
  import NoticeFlag from '../../shell/NoticeFlag.svelte';
  import Notices from '../../shell/Notices.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { Inquiry } from '../../state/queries/inquiry.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';

  let { current, folder }: { current: Session; folder: string } = $props();
  const inquiry = new Inquiry();
  const leaving = new Action();
  let dialog = $state<'verify' | 'holds' | null>(null);
  const { hasOwnHistory } = $derived(session);
  // No alarm reaches a review, so it does not matter whether one could sound.
  const problems = $derived(current.notices.filter(({ code }) => code !== 'no-sound'));
</script>

<div class="review">
  <header>
    <Logo />
    <strong>{t('common-history')}</strong>
    <Tag tone="active" icon={Eye}>{t('history-read-only')}</Tag>
    {#if hasOwnHistory}
      <span class="folder caption truncate" title={folder}>{folder}</span>
      <Button variant="quiet" icon={Lock} onclick={() => (dialog = 'holds')}
        >{t('inquiry-holds-button')}</Button
      >
    {:else}
      <span class="folder caption truncate"
        >{t('settings-shared-archive')} · {t('history-all-desks')}</span
      >
    {/if}
    <NoticeFlag />
    <Button variant="quiet" icon={ShieldCheck} onclick={() => (dialog = 'verify')}
      >{hasOwnHistory ? t('history-verify') : t('inquiry-check-evidence-button')}</Button
    >
    {#if !current.fixed}
      <Button
        variant="quiet"
        icon={LogOut}
        onclick={() => leaving.run(() => session.change({ command: 'review', path: null }))}
      >
        {hasOwnHistory ? t('history-close-folder') : t('history-close-archive')}
      </Button>
    {/if}
  </header>
  <Hindrances {problems} unfolded />
  <Notices {problems} />
  <div><Warning message={describeProblem(leaving.problem)} /></div>
  <main><HistoryScreen {inquiry} desk={null} /></main>

  {#if dialog === 'verify'}
    <Dialog
      title={hasOwnHistory ? t('history-verify-history') : t('inquiry-check-evidence')}
      onclose={() => (dialog = null)}
      --dialog-width="38rem"
    >
      {#if hasOwnHistory}<Verify />
        <div class="rule-above"></div>{/if}
      <CheckEvidence />
    </Dialog>
  {:else if dialog === 'holds'}
    <Dialog
      title={t('inquiry-kept-from-retention')}
      onclose={() => (dialog = null)}
      --dialog-width="38rem"><Holds /></Dialog
    >
  {/if}
</div>

<style>
  .review {
    display: grid;
    grid-template: auto auto auto auto minmax(0, 1fr) / minmax(0, 1fr);
    min-width: 52rem;
    height: 100%;
  }

  header {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    height: var(--bar-height);
    padding: 0 var(--space-2) 0 var(--space-3);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  .folder {
    flex: 1;
  }

  main {
    display: flex;
    background: var(--surface);
  }
</style>
