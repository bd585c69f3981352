<!--
  @component
  The rows of Settings that choose the map.
-->
<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { ask, transport } from '../../bridge';
  import type { Settings } from '../../bridge/protocol';
  import type { PathChooser } from '../../bridge/transport';
  import Button from '../../controls/Button.svelte';
  import Field from '../../controls/Field.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { mistakeIn } from './tile-address';

  interface Props {
    settings: Settings;
    onchange: (changes: Partial<Settings>) => void;
  }

  let { settings, onchange }: Props = $props();
  const picking = new Action();
  const desk = getDesk();
  const trying = new Action();

  // The desk reads the file that is saved, so it is tried once the saving shows.
  const fileInUse = $derived(desk.settings.map_file);
  $effect(() => {
    const path = fileInUse;
    void trying.run(
      async () => path !== null && ask({ command: 'read-map', offset: 0, length: 1 }),
    );
  });

  const { paths } = transport;

  const { map_tiles_url: savedAddress, map_file: savedFile } = $derived(settings);
  let address = $derived(savedAddress ?? '');
  let file = $derived(savedFile ?? '');
  let mistake = $derived(savedAddress === null ? null : mistakeIn(savedAddress));

  function saveAddress() {
    const typed = address.trim();
    mistake = typed === '' ? null : mistakeIn(typed);
    if (mistake === null) onchange({ map_tiles_url: typed || null });
  }

  async function pick(chooser: PathChooser) {
    const map_file = await chooser.chooseFile(t('map-map-file'));
    if (map_file !== null) onchange({ map_file });
  }
</script>

<div class="row stack">
  <Field
    label={t('map-tile-server')}
    placeholder={'https://tiles.example/{z}/{x}/{y}.png'}
    hint={t('map-that-server-learns-which-places')}
    aria-invalid={mistake !== null}
    bind:value={address}
    onchange={saveAddress}
  />
  <Warning message={mistake && t('map-not-saved', { mistake })} />
</div>

<div class="row stack">
  <Field
    label={t('map-map-file')}
    placeholder={t('map-full-path-of-pmtiles-file')}
    hint={t('map-pmtiles-file-of-images')}
    bind:value={file}
    onchange={() => onchange({ map_file: file.trim() || null })}
  />
  {#if paths}
    <Button icon={FolderOpen} busy={picking.busy} onclick={() => picking.run(() => pick(paths))}>
      {t('common-choose-file')}
    </Button>
  {/if}
  <Warning problem={picking.problem ?? trying.problem} />
</div>

<style>
  .row > :global(button) {
    justify-self: start;
  }
</style>
