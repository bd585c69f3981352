<!-- @component Asks before an act that closes this desk, and says what would be left behind. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Command } from '../../bridge/protocol';
  import Warning from '../../controls/Warning.svelte';
  import LeavingDialog from '../emergencies/LeavingDialog.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    verb: string;
    command: Command;
    onclose: () => void;
    /** What else the act does. */
    children?: Snippet;
  }

  let { verb, command, onclose, children }: Props = $props();
  const { outbox } = getDesk();

  async function closeDesk() {
    await assistant.dismiss();
    await session.change(command);
  }
</script>

<LeavingDialog title={t('settings-question', { verb })} {verb} {onclose} onconfirm={closeDesk}>
  <p>
    {t('settings-no-message-or-alert-will')}
  </p>
  {@render children?.()}
  {#if outbox.items.length > 0}
    <Warning
      message={t('settings-outbox-still-holds-count-unsent-items', { count: outbox.items.length })}
    />
  {/if}
</LeavingDialog>
