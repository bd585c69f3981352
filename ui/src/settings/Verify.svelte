<!-- @component Checks the audit trail, and says what it found. -->
<script lang="ts">
  import ShieldAlert from '@lucide/svelte/icons/shield-alert';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import { ask } from '../bridge';
  import type { Verification } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Warning from '../controls/Warning.svelte';
  import { countOf, formatCount } from '../format/quantity';
  import { Action } from '../state/action.svelte';
  import Setting from './Setting.svelte';

  const verifying = new Action();
  let head = $state('');
  let result = $state.raw<Verification | null>(null);

  function verify(event: SubmitEvent) {
    event.preventDefault();
    result = null;
    return verifying.run(async () => {
      result = await ask({ command: 'verify', head: head.trim() || null });
    });
  }
</script>

<form onsubmit={verify}>
  <Setting
    name="Audit trail"
    text="Finds what was altered or removed. Only a head from an earlier report or backup shows that the end was cut off."
  >
    <input
      class="input"
      aria-label="Earlier head"
      placeholder="Earlier head (optional)"
      spellcheck="false"
      bind:value={head}
    />
    <Button type="submit" busy={verifying.busy}>Verify</Button>
  </Setting>
  <Warning message={verifying.problem?.message} />
  {#if result}
    {@const { entries, removed, findings } = result}
    {@const isIntact = findings.length === 0}
    <div role="status" aria-label="Verification" data-tone={isIntact ? 'good' : 'warn'}>
      {#if isIntact}<ShieldCheck />{:else}<ShieldAlert />{/if}
      <p>
        <strong
          >{isIntact ? 'Intact.' : `Not intact: ${countOf(findings.length, 'finding')}.`}</strong
        >
        Entries checked: {formatCount(entries)}.
        {#if removed > 0}Removed by retention: {formatCount(removed)}.{/if}
      </p>
      {#if !isIntact}
        <ul>
          {#each findings as { what }, index (index)}<li>{what}</li>{/each}
        </ul>
      {/if}
      {#if result.head}<p>Head: <code>{result.head}</code></p>{/if}
    </div>
  {/if}
</form>

<style>
  form {
    display: grid;
    gap: var(--space-2);
  }

  input {
    width: 12rem;
    font-size: var(--text-md);
  }

  div {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: var(--space-1) var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--tone-soft);
    color: var(--tone-ink);
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  p,
  ul {
    grid-column: 2;
  }

  ul {
    padding-left: var(--space-4);
    list-style: disc;
  }

  code {
    -webkit-user-select: all;
    user-select: all;
  }
</style>
