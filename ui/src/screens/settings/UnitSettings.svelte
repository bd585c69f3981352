<script lang="ts">
  import type { Settings } from '../../bridge/protocol';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Setting from '../../controls/Setting.svelte';
  import { plainLine } from '../../format/text';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import LocateEvery from '../units/LocateEvery.svelte';

  interface Props {
    settings: Settings;
    onchange: (changes: Partial<Settings>) => void;
  }

  let { settings, onchange }: Props = $props();
  const desk = getDesk();

  const free = $derived(settings.free_statuses);
  const isSame = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  /** The network's own. The settings may name others, which no unit here can have. */
  const statuses = $derived(
    [desk.view, ...desk.view.groups]
      .flatMap((it) => it.statuses.map(({ text }) => text))
      .filter((text, index, all) => all.findIndex((other) => isSame(other, text)) === index),
  );

  function mark(text: string, isFree: boolean) {
    onchange({ free_statuses: isFree ? [...free, text] : free.filter((it) => !isSame(it, text)) });
  }
</script>

<Setting name={t('units-ask-for-positions')} text={t('units-each-request-uses-battery')}>
  <LocateEvery
    bind:seconds={
      () => settings.locate_every_seconds,
      (locate_every_seconds) => onchange({ locate_every_seconds })
    }
  />
</Setting>
<div class="stack">
  <Setting name={t('units-free-statuses')} text={t('units-free-meaning')} />
  <div class="cluster gap-3" role="group" aria-label={t('units-free-statuses')}>
    {#each statuses as text (text)}
      <Checkbox
        label={plainLine(text)}
        bind:checked={() => free.some((it) => isSame(it, text)), (isFree) => mark(text, isFree)}
      />
    {/each}
  </div>
</div>
