<script lang="ts">
  import CloudDownload from '@lucide/svelte/icons/cloud-download';
  import { ask } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import { countOf } from '../../format/quantity';
  import type { Errand } from './errand.svelte';

  let { errand }: { errand: Errand } = $props();

  async function fillIn(): Promise<string> {
    const count = await ask({ command: 'fill-in' });
    return count === 0
      ? 'The server holds no report that this desk lacks.'
      : `Filled in ${countOf(count, 'report')} from the server.`;
  }
</script>

<Button
  variant="quiet"
  icon={CloudDownload}
  title="Ask the server for reports that this desk missed"
  onclick={() => errand.start('Asking the server…', fillIn)}
>
  Fill in from the server
</Button>
