<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { transport } from '../../bridge';
  import type { FileInfo, Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { versionWord } from '../../format/version';
  import { Action } from '../../state/queries/action.svelte';
  import { isAtHand } from '../../state/transfers.svelte';
  import { t } from '../../words/catalogue.svelte';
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
  notes={[
    versionWord(item),
    route ?? false,
    file.mandatory && t('common-mandatory'),
    !route && item.chosen && t('items-chosen-members'),
  ]}
>
  {#if isAtHand(item) && files.kind === 'disk'}
    <Button
      variant="quiet"
      icon={ExternalLink}
      label={t('items-open-file')}
      onclick={() => action.run(() => files.open(item.key))}
    />
    <Button
      variant="quiet"
      icon={FolderOpen}
      label={t('items-show-in-folder')}
      onclick={() => action.run(() => files.reveal(item.key))}
    />
  {:else if isAtHand(item) && files.kind === 'copy'}
    <Button
      variant="quiet"
      icon={Download}
      label={t('items-save-copy')}
      onclick={() => action.run(() => files.download(item.key))}
    />
  {/if}
</FileHeading>
<Warning problem={action.problem} />
