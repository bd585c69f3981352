<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { transport } from '../bridge';
  import type { FileInfo, Item } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Warning from '../controls/Warning.svelte';
  import { Action } from '../state/action.svelte';
  import { isAtHand } from '../state/transfers.svelte';
  import FileHeading from './FileHeading.svelte';

  interface Props {
    item: Item;
    file: FileInfo;
    /** Between whom it went, where nothing nearby says so. */
    route?: string;
  }

  let { item, file, route }: Props = $props();
  const { files } = transport;
  const action = new Action();
</script>

<FileHeading
  name={file.name}
  size={file.size}
  notes={[route ?? false, file.mandatory && 'Mandatory', !route && item.chosen && 'Chosen members']}
>
  {#if isAtHand(item) && files.kind === 'disk'}
    <Button
      variant="quiet"
      icon={ExternalLink}
      label="Open file"
      onclick={() => action.run(() => files.open(item.key))}
    />
    <Button
      variant="quiet"
      icon={FolderOpen}
      label="Show in folder"
      onclick={() => action.run(() => files.reveal(item.key))}
    />
  {:else if isAtHand(item) && files.kind === 'copy'}
    <Button
      variant="quiet"
      icon={Download}
      label="Save a copy"
      onclick={() => files.download(item.key)}
    />
  {/if}
</FileHeading>
<Warning message={action.problem?.message} />
