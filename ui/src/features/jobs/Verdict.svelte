<!-- @component What came of a check, or of an act that leaves more to read than one line. -->
<script lang="ts">
  import ShieldAlert from '@lucide/svelte/icons/shield-alert';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    /** What is wrong. */
    findings?: string[];
    /** Something else calls for care. */
    warn?: boolean;
    heading: Snippet;
    children?: Snippet;
  }

  let { label, findings = [], warn = false, heading, children }: Props = $props();
</script>

<div
  class="verdict"
  role="status"
  aria-label={label}
  data-tone={warn || findings.length > 0 ? 'warn' : 'good'}
  {@attach (box) => box.scrollIntoView({ block: 'nearest' })}
>
  {#if findings.length === 0}<ShieldCheck />{:else}<ShieldAlert />{/if}
  <p>{@render heading()}</p>
  {#if findings.length > 0}
    <ul>
      {#each findings as finding, index (index)}<li>{finding}</li>{/each}
    </ul>
  {/if}
  {@render children?.()}
</div>

<style>
  .verdict {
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

  .verdict > :global(:not(.lucide)) {
    grid-column: 2;
  }

  ul {
    padding-left: var(--space-4);
    list-style: disc;
  }
</style>
