<script lang="ts">
  import { ask } from '../../bridge';
  import type { Item, Party } from '../../bridge/protocol';
  import FormDialog from '../../controls/FormDialog.svelte';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import AudiencePicker from '../audiences/AudiencePicker.svelte';
  import type { Option } from '../audiences/audiences';
  import FileHeading from '../items/FileHeading.svelte';

  let { item, onclose }: { item: Item; onclose: () => void } = $props();
  const desk = getDesk();

  let chosen = $state.raw<Party[]>([]);
  let incident = $state.raw<Option | null>(null);

  async function forward() {
    const [to, ...also] = chosen;
    const address = { to, also, incident: incident?.incident, alias: desk.alias };
    const wanted = desk.settings.text_reports;
    const sent = await (item.file
      ? ask({ command: 'send-file', ...address, forward: item.key })
      : ask({ command: 'send-text', ...address, text: item.text ?? '', wanted }));
    desk.navigation.selected = sent.key;
  }
</script>

<FormDialog
  title={t('audiences-forward')}
  verb={t('audiences-forward')}
  onsubmit={forward}
  {onclose}
>
  {#if item.file}
    <FileHeading name={item.file.name} size={item.file.size} />
  {:else}
    <p class="truncate muted"><bdi>{plainLine(item.text ?? '')}</bdi></p>
  {/if}
  <AudiencePicker bind:chosen bind:incident finishesOn="any" />
  {#snippet aside()}<span class="caption">{t('audiences-enter-forwards')}</span>{/snippet}
</FormDialog>
