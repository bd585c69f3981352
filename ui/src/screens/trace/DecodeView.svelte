<!-- @component Explains what is pasted, or a chosen file. -->
<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { ask } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import type { Tracing } from '../../state/testing/tracing.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { decodable } from './decodable';
  import DecodedInput from './DecodedInput.svelte';

  let { tracing }: { tracing: Tracing } = $props();
  const decoding = new Action();
  let picker: HTMLInputElement;

  function decode(file?: File) {
    if (decoding.busy) return;
    tracing.decoding = null;
    void decoding.run(async () => {
      const text = file ? await decodable(file) : tracing.pasted;
      tracing.decoding = { ...(await ask({ command: 'decode', text })), file: file?.name ?? null };
    });
  }

  function decodeChosen() {
    const file = picker.files?.[0];
    if (file) decode(file);
    // Or choosing the same file again would do nothing.
    picker.value = '';
  }

  function decodeOnEnter(event: KeyboardEvent) {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) decode();
  }
</script>

<div class="form" role="group" aria-label={t('trace-decoder')}>
  <textarea
    class="input"
    aria-label={t('trace-hex-base64-or-sip-message')}
    placeholder={t('trace-paste-hex-in-any-form')}
    spellcheck="false"
    wrap="off"
    bind:value={tracing.pasted}
    onkeydown={decodeOnEnter}
  ></textarea>
  <div class="buttons stack gap-1">
    <Button variant="primary" icon={Binary} onclick={() => decode()}>{t('trace-decode')}</Button>
    <Button icon={FolderOpen} onclick={() => picker.click()}>{t('common-choose-file')}</Button>
    <input type="file" hidden bind:this={picker} onchange={decodeChosen} />
  </div>
  <Warning problem={decoding.problem} />
</div>

{#if tracing.decoding}
  {#key tracing.decoding}<DecodedInput {...tracing.decoding} />{/key}
{:else}
  <EmptyState
    icon={Binary}
    title={decoding.busy ? t('trace-decoding') : t('trace-decode-message-or-capture')}
    text={t('trace-paste-mcdata-message-or-whole-sip')}
  />
{/if}

<style>
  .form {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .form > :global([role='alert']) {
    grid-column: 1 / -1;
  }

  textarea {
    max-height: 30vh;
    font: var(--text-sm) / 1.4 var(--font-code);
  }

  .buttons {
    align-content: start;
  }
</style>
