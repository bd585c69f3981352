<!-- @component A file or folder on the desk's machine: typed, or in the window also chosen. -->
<script lang="ts">
  import { transport } from '../bridge';
  import type { PathChooser } from '../bridge/transport';
  import { Action } from '../state/queries/action.svelte';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';
  import Field from './Field.svelte';
  import Warning from './Warning.svelte';

  interface Props {
    kind: 'file' | 'folder';
    label: string;
    placeholder?: string;
    required?: boolean;
    value: string;
  }

  let { kind, value = $bindable(), ...field }: Props = $props();
  const { paths } = transport;
  const choosing = new Action();

  async function choose(chooser: PathChooser) {
    value =
      (await (kind === 'file' ? chooser.chooseFile(field.label) : chooser.chooseFolder())) ?? value;
  }
</script>

<div class="path stack">
  <div class="line stack">
    <Field {...field} bind:value />
    {#if paths}<Button onclick={() => choosing.run(() => choose(paths))}
        >{t('common-choose')}</Button
      >{/if}
  </div>
  <Warning problem={choosing.problem} />
</div>

<style>
  .path {
    align-content: start;
  }

  .line {
    grid-auto-flow: column;
    grid-template-columns: minmax(0, 1fr);
    align-items: end;
  }
</style>
