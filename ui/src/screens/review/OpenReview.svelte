<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import Button from '../../controls/Button.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import PathField from '../../controls/PathField.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  let isOpen = $state(false);
  let path = $state('');
</script>

<Button variant="quiet" icon={Eye} onclick={() => (isOpen = true)}>
  {t('history-review-desk-history-without')}
</Button>

{#if isOpen}
  <FormDialog
    title={t('history-review-desk-history')}
    verb={t('history-open-read-only')}
    onsubmit={() => session.change({ command: 'review', path: path.trim() })}
    onclose={() => (isOpen = false)}
  >
    <p class="caption">
      {t('history-desk-can-go-on-running')}
    </p>
    <PathField kind="folder" required label={t('common-data-folder')} bind:value={path} />
  </FormDialog>
{/if}
