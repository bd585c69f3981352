<!-- @component All that shows while no desk is open. -->
<script lang="ts">
  import type { Session } from '../../bridge/protocol';
  import Assistant from '../../features/assistant/Assistant.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import ProfileEditor from '../../features/profile/ProfileEditor.svelte';
  import Hindrances from '../../shell/Hindrances.svelte';
  import NoticeFlag from '../../shell/NoticeFlag.svelte';
  import Notices from '../../shell/Notices.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { noticeList } from '../../state/notices.svelte';
  import { Tracing } from '../../state/testing/tracing.svelte';
  import TraceScreen from '../trace/TraceScreen.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Welcome from './Welcome.svelte';

  let { current }: { current: Session } = $props();
  let assisting = $state(false);
  let editing = $state(false);
  let tracing = $state.raw<Tracing | null>(null);

  // The assistant stays once a checkup has brought it up, as changing the address ends the checkup.
  $effect.pre(() => {
    if (current.checkup) assisting = true;
  });

  const leave = () => (assisting = false);
</script>

<main class={{ tracing }}>
  <Hindrances problems={current.notices} unfolded />
  {#if noticeList.count > 0 || noticeList.open}<div class="button-row"><NoticeFlag /></div>{/if}
  <Notices
    problems={current.notices}
    onsignin={assisting ? undefined : () => assistant.check('sign-in')}
  />

  {#if tracing}
    <TraceScreen {tracing} onback={() => (tracing = null)} />
  {:else}
    <div class={['page', { assisting, checking: current.checkup }]}>
      {#if assisting}
        <Assistant
          {current}
          ondone={leave}
          onback={leave}
          ontrace={() => (tracing = new Tracing())}
        />
      {:else}
        <Welcome {current} onconnect={() => (assisting = true)} onedit={() => (editing = true)} />
      {/if}
    </div>
  {/if}

  {#if editing}
    <Dialog
      title={t('common-edit-connection')}
      onclose={() => (editing = false)}
      --dialog-width="44rem"
    >
      <ProfileEditor
        saved={current.saved_profile}
        name={current.profiles.find((profile) => profile.current)?.name}
        submitLabel={t('common-save-and-connect')}
      />
    </Dialog>
  {/if}
</main>

<style>
  main {
    display: flex;
    flex-direction: column;
    min-height: 100%;
  }

  .button-row {
    padding: var(--space-2) var(--space-2) 0;
  }

  .tracing {
    height: 100%;
  }

  .page {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
    width: min(var(--page-width), 100%);
    margin: auto;
    padding: var(--space-4) var(--space-6);
  }

  /* Not centred, so that nothing moves under the pointer as the form unfolds. */
  .assisting {
    margin-top: 14vh;
  }

  /* Where it will be once the desk opens around it. */
  .checking {
    margin-top: var(--bar-height);
  }
</style>
