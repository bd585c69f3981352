<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import type { Snippet } from 'svelte';
  import { localProblem, ProblemError } from '../../bridge/problem';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { leaving } from '../../state/leaving.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  const LARGEST_PROFILE = 4 * 1024 * 1024;

  interface Props {
    text: string;
    /** Of the profile to save it as. */
    name?: string | null;
    onimported?: () => void;
    /** Further buttons. */
    children?: Snippet;
  }

  let { text, name, onimported, children }: Props = $props();
  const importing = new Action();
  let picker: HTMLInputElement;

  async function importPicked() {
    const file = picker.files?.[0];
    if (!file) return;
    await importing.run(async () => {
      if (file.size > LARGEST_PROFILE)
        throw new ProblemError(
          localProblem('profile-too-large', t('profile-that-file-is-too-large')),
        );
      const octets = [...new Uint8Array(await file.arrayBuffer())];
      // Lets the same file be picked again once it has been mended.
      picker.value = '';
      if (!(await leaving.isAgreed())) return;
      await session.change({ command: 'import-profile', octets, name });
      onimported?.();
    });
  }
</script>

<div class="stack gap-3">
  <div class="flex-row">
    <p>{text}</p>
    <Button icon={FileUp} busy={importing.busy} onclick={() => picker.click()}
      >{t('profile-import-profile')}</Button
    >
    {@render children?.()}
    <input bind:this={picker} type="file" accept=".toml" hidden onchange={importPicked} />
  </div>
  <Warning problem={importing.problem} />
</div>

<style>
  p {
    flex: 1;
    color: var(--ink-muted);
  }
</style>
