<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import Button from '../controls/Button.svelte';
  import FormDialog from '../controls/FormDialog.svelte';
  import PathField from '../controls/PathField.svelte';
  import { session } from '../state/session.svelte';

  let isOpen = $state(false);
  let path = $state('');
</script>

<Button variant="quiet" icon={Eye} onclick={() => (isOpen = true)}>
  Review a desk’s history, without signing in
</Button>

{#if isOpen}
  <FormDialog
    title="Review a desk’s history"
    verb="Open read-only"
    onsubmit={() => session.change({ command: 'review', path: path.trim() })}
    onclose={() => (isOpen = false)}
  >
    <p class="caption">
      The desk can go on running: nothing is changed or sent. Its Settings name the folder, under
      About. A backup opens too.
    </p>
    <PathField kind="folder" required label="Data folder" bind:value={path} />
  </FormDialog>
{/if}
