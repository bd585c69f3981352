<script lang="ts">
  import { onDestroy } from 'svelte';
  import { ask } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import type { FileSource } from '../../bridge/transport';
  import FormDialog from '../../controls/FormDialog.svelte';
  import { nameAddressees } from '../../format/addressees';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import FileHeading from '../items/FileHeading.svelte';

  let { item, file, onclose }: { item: Item; file: FileSource; onclose: () => void } = $props();
  const desk = getDesk();

  let isClosed = false;
  onDestroy(() => (isClosed = true));

  async function replace() {
    const order = { replaces: item.key, no_report: item.wanted === null, alias: desk.alias };
    const { path } = await file.locate();
    // A browser takes a while to hand over a large file, and the user may back out meanwhile.
    if (isClosed) return;
    const sent = await ask({ command: 'send-file', ...order, path });
    desk.navigation.selected = sent.key;
  }
</script>

<FormDialog
  title={t('audiences-replace-name', { name: plainLine(item.file?.name ?? '') })}
  verb={t('audiences-replace')}
  onsubmit={replace}
  {onclose}
>
  <FileHeading
    name={file.name}
    size={file.size}
    notes={[t('items-version', { version: item.version + 1 })]}
  />
  <p>
    {t('audiences-replace-meaning', {
      chosen: item.chosen,
      names: nameAddressees(item, desk.directory, Infinity),
    })}
  </p>
</FormDialog>
