<script lang="ts">
  import CloudDownload from '@lucide/svelte/icons/cloud-download';
  import { ask } from '../../../bridge';
  import Button from '../../../controls/Button.svelte';
  import type { Job } from '../../../features/jobs/job.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { job }: { job: Job } = $props();

  async function fillIn(): Promise<string> {
    const count = await ask({ command: 'fill-in' });
    return count === 0
      ? t('history-server-holds-no-report')
      : t('history-filled-in-count-reports-from-server', { count });
  }
</script>

<Button
  variant="quiet"
  icon={CloudDownload}
  label={t('history-fill-in-from-server')}
  title={t('history-ask-server-for-reports')}
  onclick={() => job.start(t('history-asking-server'), fillIn)}
/>
