<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Warning from '../controls/Warning.svelte';
  import ArchiveState from './ArchiveState.svelte';
  import Setting from './Setting.svelte';

  const SCHEME = /^postgres(ql)?:\/\/./;
  const ADVICE = 'That was not saved. Type an address such as postgres://desk@host/history.';

  let { url, onchange }: { url: string | null; onchange: (url: string | null) => void } = $props();
  let typed = $state('');
  let invalid = $state(false);

  /** The screen is seen over shoulders. */
  const shown = $derived(
    url?.replace(/(\/\/[^:@/]*:).*@/su, '$1•••@').replace(/(password=)[^&]*/giu, '$1•••'),
  );

  function submit(event: SubmitEvent) {
    event.preventDefault();
    invalid = url === null && !SCHEME.test(typed.trim());
    if (invalid) return;
    onchange(url === null ? typed.trim() : null);
    typed = '';
  }
</script>

<form onsubmit={submit}>
  <Setting
    name="Shared archive"
    text="A PostgreSQL database to which each desk copies its history, so that History can show all desks."
  >
    {#if url === null}
      <input
        class="input"
        aria-label="Address of the archive"
        aria-invalid={invalid}
        placeholder="postgres://user:password@host/database"
        autocomplete="off"
        spellcheck="false"
        bind:value={typed}
      />
    {/if}
    <Button type="submit">{url === null ? 'Start copying' : 'Stop copying'}</Button>
  </Setting>
  <Warning message={invalid ? ADVICE : null} />
  {#if url !== null}<code>{shown}</code><ArchiveState />{/if}
</form>

<style>
  form {
    display: grid;
    gap: var(--space-2);
  }

  input {
    max-width: 18rem;
    font-size: var(--text-md);
  }
</style>
